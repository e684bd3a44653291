using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles;

internal static class NodeName
{
    /// <summary>Makes each run of space or control characters one plain space, so that names that look alike are equal.</summary>
    public static string Of(string text, SourcePosition position)
    {
        var name = text.Trim();
        if (name.Length > DataLimits.NameLength)
            throw DataLimits.Exceeded(position, DataLimits.NameLength, "characters in this name");
        if (!name.AsSpan().ContainsAnyExceptInRange('!', '~'))
            return name;
        var visible = string.Concat(name.Select(c => char.IsControl(c) ? ' ' : c));
        return string.Join(' ', visible.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
    }

    /// <summary>Data frames write the id 7 as 7.0 once they take its column for numbers.</summary>
    public static string Of(Cell cell)
    {
        var isWholeNumber = cell.Text.AsSpan() is [_, .., '.', '0'] text && !text[..^2].ContainsAnyExceptInRange('0', '9');
        return Of(isWholeNumber ? cell.Text[..^2] : cell.Text, cell.Position);
    }
}
