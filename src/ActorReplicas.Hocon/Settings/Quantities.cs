using System.Globalization;

namespace ActorReplicas.Hocon;

/// <summary>The spellings of numbers, shares and durations. Each parser gives null for anything else.</summary>
internal static class Quantities
{
    private static readonly (double Ticks, string[] Names)[] Units =
    [
        (TimeSpan.TicksPerDay * 7, ["w", "week", "weeks"]),
        (TimeSpan.TicksPerDay, ["d", "day", "days"]),
        (TimeSpan.TicksPerHour, ["h", "hour", "hours"]),
        (TimeSpan.TicksPerMinute, ["min", "m", "mins", "minute", "minutes"]),
        (TimeSpan.TicksPerSecond, ["s", "sec", "second", "seconds"]),
        (TimeSpan.TicksPerMillisecond, ["ms", "", "milli", "millis", "millisecond", "milliseconds"]),
        (TimeSpan.TicksPerMicrosecond, ["us", "micro", "micros", "microsecond", "microseconds"]),
        (0.01, ["ns", "nano", "nanos", "nanosecond", "nanoseconds"]),
    ];

    public static double? Number(HoconValue? value) => value is HoconScalar scalar ? Number(scalar.Text) : null;

    public static double? Share(HoconValue? value) =>
        value is HoconScalar scalar && scalar.Text.TrimEnd() is [.. var number, '%'] ? Number(number) / 100 : Number(value);

    public static double? Ticks(HoconValue? value) => value is HoconScalar scalar ? Ticks(scalar.Text) : null;

    /// <summary>A bare number is milliseconds, as HOCON has it.</summary>
    public static double? Ticks(string text)
    {
        text = text.Trim();
        var digits = text.Length - text.Reverse().TakeWhile(char.IsAsciiLetter).Count();
        var unit = Array.Find(Units, unit => unit.Names.Contains(text[digits..]));
        return unit.Names is null ? null : Number(text[..digits]) * unit.Ticks;
    }

    /// <summary>In the largest unit, from days down, that gives a whole number.</summary>
    public static string Describe(TimeSpan duration)
    {
        var (ticks, names) = duration == TimeSpan.Zero
            ? Units[4]
            : Units[1..].First(unit => unit.Ticks < 1 || duration.Ticks % (long)unit.Ticks == 0);
        return string.Create(CultureInfo.InvariantCulture, $"{Math.Round(duration.Ticks / ticks)}{names[0]}");
    }

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : null;
}
