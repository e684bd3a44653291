using System.Globalization;

namespace ActorReplicas.Hocon;

/// <summary>Numbers, times and lists as people read them, the same in every locale.</summary>
internal static class Words
{
    /// <summary>A moment of virtual time: <c>4.25s</c>, <c>1:02:03</c> or <c>2d 0:00:07.5</c>.</summary>
    public static string Clock(TimeSpan time) => time.TotalMinutes < 1
        ? string.Create(CultureInfo.InvariantCulture, $"{time.TotalSeconds:0.####}s")
        : time.ToString($@"{(time.Days > 0 ? @"d\d\ " : "")}h\:mm\:ss\.FFF", CultureInfo.InvariantCulture).TrimEnd('.');

    public static string Number(double value) => double.IsInteger(value) || Math.Abs(value) >= 10_000
        ? value.ToString("#,0", CultureInfo.InvariantCulture)
        : value.ToString("G5", CultureInfo.InvariantCulture).ToLowerInvariant();

    /// <summary>As people say it: <c>850 ms</c>, <c>22 s</c>, <c>34 h</c>.</summary>
    public static string Duration(double seconds) => UnitOfTime(seconds).Show(seconds);

    /// <summary>As <c>640 B</c> or <c>12.5 MB</c>, in powers of a thousand.</summary>
    public static string Size(double bytes) => UnitOfSize(bytes).Show(bytes);

    public static Unit UnitOfTime(double seconds) => Math.Abs(seconds) switch
    {
        > 0 and < 1 => new("ms", 0.001),
        < 120 => new("s", 1),
        < 120 * 60 => new("min", 60),
        < 72 * 3600 => new("h", 3600),
        _ => new("d", 86_400),
    };

    public static Unit UnitOfSize(double bytes)
    {
        string[] units = ["B", "kB", "MB", "GB", "TB", "PB"];
        var power = Enumerable.Range(0, units.Length - 1).Count(index => Math.Abs(bytes) >= 999.5 * Math.Pow(1000, index));
        return new(units[power], Math.Pow(1000, power));
    }

    /// <summary>To this many significant digits.</summary>
    public static double Round(double value, int digits) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) => $"{Number(count)} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>Spells out control characters, so that a user's text cannot steer a terminal. Line ends stay.</summary>
    public static string Harmless(string text) => string.Concat(text.Select(character =>
        character != '\n'
            && (char.IsControl(character) || character is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069'))
            ? string.Create(CultureInfo.InvariantCulture, $"\\u{(int)character:x4}")
            : character.ToString()));

    public static string Quote(string text) => InputError.Quote(text);

    /// <summary>As <c>a, b or c</c>, cut short when long.</summary>
    public static string List(IEnumerable<string> words, string conjunction = "and", int most = 30)
    {
        var all = words.ToList();
        if (all.Count > most)
            return $"{string.Join(", ", all.Take(most))} {conjunction} {Number(all.Count - most)} more";
        return all.Count < 2 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} {conjunction} {all[^1]}";
    }
}

/// <summary>A unit, and how many seconds or bytes it has.</summary>
internal sealed record Unit(string Name, double Factor)
{
    public string Show(double amount, int digits = 3) => $"{Words.Number(Words.Round(amount / Factor, digits))} {Name}";
}
