using System.Globalization;
using System.Text.RegularExpressions;
using ActorReplicas.Hocon;
using ADRaffy.ENSNormalize;

namespace ActorReplicas.DataFiles;

internal static partial class NodeName
{
    /// <summary>Makes names that look alike equal: accents composed, invisible marks dropped, and each gap one space.</summary>
    public static string Of(string text, SourcePosition position)
    {
        var name = text.Trim();
        if (name.Length > DataLimits.NameLength)
            throw DataLimits.Exceeded(position, DataLimits.NameLength, "characters in this name");
        if (!name.AsSpan().ContainsAnyExceptInRange('!', '~'))
            return name;
        var visible = string.Concat(name.Where(c => !IsInvisible(c)).Select(c => char.IsControl(c) ? ' ' : c));
        visible = ENSNormalize.NF.NFC(visible);
        return string.Join(' ', visible.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
    }

    public static string Of(Cell cell) => Of(AsWholeNumber(cell.Text), cell.Position);

    /// <summary>For a cell that may turn out to be no name, and so may be of any length.</summary>
    public static string Comparable(string text) => text.Length > DataLimits.NameLength ? text : Of(new Cell(text, default));

    /// <summary>Data frames write the id 7 as 7.0 or 7.000e+00 once they take its column for numbers.</summary>
    private static string AsWholeNumber(string text) =>
        WrittenAsFloat().IsMatch(text) && Numbers.Parse(text) is { } number && number % 1 == 0
            ? text.EndsWith(".0", StringComparison.Ordinal) ? text[..^2] : number.ToString("0", CultureInfo.InvariantCulture)
            : text;

    [GeneratedRegex(@"^-?([0-9]+\.0|[0-9](\.[0-9]+)?[eE]\+0[0-5])$")]
    private static partial Regex WrittenAsFloat();

    // The joiners U+200C and U+200D are not among them, since they change how Persian and Indic names are spelt.
    private static bool IsInvisible(char c) =>
        c is '\u00AD' or '\u200B' or '\u200E' or '\u200F' or (>= '\u202A' and <= '\u202E') or '\u2060' or '\uFEFF';
}
