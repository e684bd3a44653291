using System.Globalization;

namespace ActorReplicas.Hocon;

/// <summary>
/// The spellings of numbers, shares, durations, sizes and bandwidths. Each parser gives null for anything else.
/// </summary>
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

    private static readonly (double Factor, string[] Names)[] Prefixes =
    [
        (1, [""]), (1e3, ["k", "kilo"]), (1e6, ["m", "mega"]), (1e9, ["g", "giga"]), (1e12, ["t", "tera"]),
        (1L << 10, ["ki", "kibi"]), (1L << 20, ["mi", "mebi"]), (1L << 30, ["gi", "gibi"]), (1L << 40, ["ti", "tebi"]),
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

    public static double? Bytes(HoconValue? value) => value is HoconScalar scalar ? Bytes(scalar.Text) : null;

    /// <summary>2 kB, 1.5 MB or 4 KiB. A bare number is bytes. 2 kb is refused: people mean bits or bytes by it.</summary>
    public static double? Bytes(string text) => Number(text) ?? Bits(text.Trim(), smallBIsBits: false) / 8;

    public static double? BitsPerSecond(HoconValue? value) => value is HoconScalar scalar ? BitsPerSecond(scalar.Text) : null;

    /// <summary>256 kbit/s, 10 Mbps or 1 MB/s. A bare number is refused, since no unit is the usual one.</summary>
    public static double? BitsPerSecond(string text) =>
        text.Trim() is [.. var amount, '/' or 'p' or 'P', 's' or 'S'] ? Bits(amount, smallBIsBits: true) : null;

    /// <summary>In the largest unit, from days down, that gives a whole number.</summary>
    public static string Describe(TimeSpan duration)
    {
        var (ticks, names) = duration == TimeSpan.Zero
            ? Units[4]
            : Units[1..].First(unit => unit.Ticks < 1 || duration.Ticks % (long)unit.Ticks == 0);
        return string.Create(CultureInfo.InvariantCulture, $"{Math.Round(duration.Ticks / ticks)}{names[0]}");
    }

    private static double? Bits(string text, bool smallBIsBits)
    {
        var digits = text.Length - text.Reverse().TakeWhile(char.IsAsciiLetter).Count();
        (string Name, int Bits)[] endings =
            [("bit", 1), ("bits", 1), ("byte", 8), ("bytes", 8), ("b", text.EndsWith('B') ? 8 : 1)];
        var ending = Array.Find(endings, ending => text.EndsWith(ending.Name, StringComparison.OrdinalIgnoreCase));
        if (ending.Name is null || (text.EndsWith('b') && !smallBIsBits))
            return null;
        var written = text[digits..^ending.Name.Length];
        var prefix = Array.Find(Prefixes, prefix => prefix.Names.Contains(written, StringComparer.OrdinalIgnoreCase));
        var bits = Number(text[..digits]) * prefix.Factor * ending.Bits;
        return prefix.Names is not null && bits is { } amount && double.IsFinite(amount) ? amount : null;
    }

    private static double? Number(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number)
            ? number
            : null;
}
