using ActorReplicas.Hocon;
using ADRaffy.ENSNormalize;

namespace ActorReplicas.DataFiles;

internal static class NodeName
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

    public static string Of(Cell cell) => Of(WithoutPointZero(cell.Text), cell.Position);

    /// <summary>For a cell that may turn out to be no name, and so may be of any length.</summary>
    public static string Comparable(string text) => text.Length > DataLimits.NameLength ? text : Of(new Cell(text, default));

    /// <summary>Data frames write the id 7 as 7.0 once they take its column for numbers.</summary>
    private static string WithoutPointZero(string text) =>
        text.AsSpan().TrimStart('-') is [_, .., '.', '0'] number && !number[..^2].ContainsAnyExceptInRange('0', '9')
            ? text[..^2]
            : text;

    // The joiners U+200C and U+200D are not among them, since they change how Persian and Indic names are spelt.
    private static bool IsInvisible(char c) =>
        c is '\u00AD' or '\u200B' or '\u200E' or '\u200F' or (>= '\u202A' and <= '\u202E') or '\u2060' or '\uFEFF';
}
