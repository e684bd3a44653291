namespace ActorReplicas.Hocon;

/// <summary>Breaks text into lines between its words.</summary>
internal static class Wrapping
{
    /// <summary>A word longer than the width gets a line to itself. Lines that follow keep the first one's indent.</summary>
    public static IEnumerable<string> Lines(string text, int width)
    {
        foreach (var paragraph in text.Split('\n'))
        {
            var rest = paragraph.TrimStart(' ');
            var indent = new string(' ', Math.Min(paragraph.Length - rest.Length, width / 2));
            var room = Math.Max(1, width - indent.Length);
            while (rest.Length > room && BreakIn(rest, room) is > 0 and var space)
            {
                yield return indent + rest[..space].TrimEnd(' ');
                rest = rest[space..].TrimStart(' ');
            }

            yield return indent + rest;
        }
    }

    private static int BreakIn(string text, int room) =>
        text.LastIndexOf(' ', room) is > 0 and var space ? space : text.IndexOf(' ', room);
}
