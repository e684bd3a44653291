using System.Globalization;
using System.Text;

namespace ActorReplicas.Hocon.Parsing;

/// <summary>Java's .properties format: dotted keys are paths, and every value is a string.</summary>
internal static class PropertiesFile
{
    private const string Space = " \t\f";

    public static Node Parse(string text, string file, Loader loader)
    {
        var entries = new List<(int Depth, FieldSyntax Field)>();
        foreach (var (line, start) in LogicalLines(text, file))
        {
            var keyEnd = 0;
            while (keyEnd < line.Length && !$"{Space}=:".Contains(line[keyEnd]))
                keyEnd += line[keyEnd] == '\\' ? 2 : 1;
            var rest = line.AsSpan(keyEnd).TrimStart(Space);
            rest = rest is ['=' or ':', ..] ? rest[1..].TrimStart(Space) : rest;

            var keys = Unescape(line.AsSpan(0, keyEnd), start).Split('.', HoconLimits.Nesting + 1);
            loader.CountValues(keys.Length, start);
            var valueStart = start with { Column = start.Column + line.Length - rest.Length };
            Node value = new HoconScalar(valueStart, HoconKind.String, Unescape(rest, start));
            for (var i = keys.Length - 1; i > 0; i--)
                value = ObjectSyntax.Of(start, [new(keys[i], start, value)]);
            entries.Add((keys.Length, new(keys[0], start, value)));
        }

        // Of a=1 and a.b=2 the object wins, in whichever order they were written.
        return ObjectSyntax.Of(new(file, 1, 1), [.. entries.OrderBy(entry => entry.Depth).Select(entry => entry.Field)]);
    }

    /// <summary>Lines without comments, joined where they end in a backslash.</summary>
    private static IEnumerable<(string Text, SourcePosition Start)> LogicalLines(string text, string file)
    {
        using var reader = new StringReader(text + "\n\n");
        var joined = new StringBuilder();
        var start = default(SourcePosition);
        for (var number = 1; reader.ReadLine() is { } raw; number++)
        {
            var line = raw.AsSpan().TrimStart(Space);
            if (joined.Length == 0)
            {
                if (line is [] or ['#' or '!', ..])
                    continue;
                start = new(file, number, raw.Length - line.Length + 1);
            }
            var continues = (line.Length - line.TrimEnd('\\').Length) % 2 == 1;
            joined.Append(continues ? line[..^1] : line);
            if (continues)
                continue;
            yield return (joined.ToString(), start);
            joined.Clear();
        }
    }

    private static string Unescape(ReadOnlySpan<char> text, SourcePosition position)
    {
        var plain = new StringBuilder();
        for (var i = 0; i < text.Length; i++)
        {
            if (text[i] != '\\')
            {
                plain.Append(text[i]);
            }
            else if (text[++i] != 'u')
            {
                plain.Append(text[i] switch { 't' => '\t', 'n' => '\n', 'r' => '\r', 'f' => '\f', var other => other });
            }
            else if (i + 4 < text.Length
                && ushort.TryParse(text.Slice(i + 1, 4), NumberStyles.AllowHexSpecifier, null, out var unit))
            {
                plain.Append((char)unit);
                i += 4;
            }
            else
            {
                throw new InputException(position, @"\u needs four hexadecimal digits", @"Write \\ for a backslash.");
            }
        }
        return plain.ToString();
    }
}
