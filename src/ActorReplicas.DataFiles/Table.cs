using System.Text;
using System.Text.RegularExpressions;
using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles;

internal readonly record struct Cell(string Text, SourcePosition Position);

/// <summary>Text in rows and columns, with whichever separator gives most rows the columns that they need.</summary>
internal sealed partial class Table
{
    private const int MostTitleRows = 5;

    private readonly string _text;
    private readonly string _path;
    private readonly Mistakes _mistakes;
    private readonly char _separator;

    public Table(string text, string path, int columnsNeeded, Mistakes mistakes)
    {
        _text = text;
        _path = path;
        _mistakes = mistakes;
        const string Separators = "\t;,|";
        var fitting = new int[Separators.Length];
        var rows = 0;
        foreach (var (line, _) in Lines())
        {
            rows++;
            for (var i = 0; i < Separators.Length; i++)
                fitting[i] += CountUnquoted(line.Span, Separators[i]) >= columnsNeeded - 1 ? 1 : 0;
        }
        var most = fitting.Max();
        _separator = 2 * most >= rows ? Separators[Array.IndexOf(fitting, most)] : ' ';
    }

    public bool IsSpaceSeparated => _separator == ' ';

    /// <summary>Spreadsheets use semicolons where the comma is the decimal mark.</summary>
    public bool PointsMayGroupThousands => _separator == ';';

    /// <summary>The header, if the table has one, after any titles: rows of a single cell.</summary>
    public Cell[]? Header(Func<Cell[], bool> isHeader)
    {
        foreach (var row in Split(new Mistakes()).Take(MostTitleRows + 1))
        {
            if (row.Length > 1)
                return isHeader(row) ? row : null;
        }
        return null;
    }

    /// <summary>The rows below the header, without trailing empty cells. A row that cannot be split is a mistake.</summary>
    public IEnumerable<Cell[]> Rows(Cell[]? header) =>
        Split(_mistakes).Where(row => header is null || row[0].Position.Line > header[0].Position.Line);

    /// <summary>Looks at the first rows without reporting their mistakes.</summary>
    public List<Cell[]> Sample(int count) => [.. Split(new Mistakes()).Take(count)];

    private IEnumerable<Cell[]> Split(Mistakes mistakes)
    {
        var cells = new List<Cell>();
        foreach (var (line, number) in Lines())
        {
            cells.Clear();
            if (!TrySplit(line.Span, number, cells, mistakes))
                continue;
            while (cells is [.., { Text: "" }])
                cells.RemoveAt(cells.Count - 1);
            if (cells.Count > 0)
                yield return [.. cells];
        }
    }

    private IEnumerable<(ReadOnlyMemory<char> Text, int Number)> Lines()
    {
        for (int start = 0, number = 1; start < _text.Length; number++)
        {
            var end = _text.IndexOf('\n', start) is >= 0 and var found ? found : _text.Length;
            var line = _text.AsMemory(start..end).TrimEnd();
            start = end + 1;
            if (HoldsNoRow(line.Span.TrimStart()))
                continue;
            if (line.Length > DataLimits.LineLength)
                throw DataLimits.Exceeded(new(_path, number, 1), DataLimits.LineLength, "characters on this line");
            yield return (WithoutTail(line), number);
        }
    }

    private static bool HoldsNoRow(ReadOnlySpan<char> line) =>
        line is [] or ['%', ..] or ['/', '/', ..] or ['s', 'e', 'p', '=', _]
        || (line[0] == '#' && !SpreadsheetError().IsMatch(line));

    [GeneratedRegex(@"^#(N/A|NAME\?|(DIV/0|VALUE|REF|NUM|NULL)!)")]
    private static partial Regex SpreadsheetError();

    /// <summary>Cuts off a comment, or the {'weight': 1} that networkx writes.</summary>
    private static ReadOnlyMemory<char> WithoutTail(ReadOnlyMemory<char> line)
    {
        var text = line.Span;
        var quoted = false;
        for (var i = 0; i < text.Length; i++)
        {
            quoted ^= text[i] == '"';
            if (!quoted && text[i..] is [' ' or '\t', '#', ' ', ..] or [' ' or '\t' or ',' or ';', '{', .., '}'])
                return line[..i].TrimEnd();
        }
        return line;
    }

    private static int CountUnquoted(ReadOnlySpan<char> line, char separator)
    {
        var count = 0;
        var quoted = false;
        foreach (var c in line.Contains(separator) ? line : [])
        {
            quoted ^= c == '"';
            count += c == separator && !quoted ? 1 : 0;
        }
        return count;
    }

    private bool TrySplit(ReadOnlySpan<char> line, int number, List<Cell> cells, Mistakes mistakes)
    {
        for (var at = 0; at < line.Length; at++)
        {
            while (at < line.Length && char.IsWhiteSpace(line[at]) && (IsSpaceSeparated || line[at] != _separator))
                at++;
            var position = new SourcePosition(_path, number, at + 1);
            var isQuoted = line[at..] is ['"', ..];
            var quoted = isQuoted ? ReadQuoted(line, ref at) : null;
            var start = at;
            while (at < line.Length && !(IsSpaceSeparated ? char.IsWhiteSpace(line[at]) : line[at] == _separator))
                at++;
            var bare = line[start..at].Trim();
            if (isQuoted && (quoted is null || !bare.IsEmpty))
            {
                mistakes.Add(position, "this quoted text does not end with its column",
                    "Close it with \", and write \"\" for a quote inside.");
                return false;
            }
            cells.Add(new(quoted?.Trim() ?? bare.ToString(), position));
        }
        return true;
    }

    private static string? ReadQuoted(ReadOnlySpan<char> line, ref int at)
    {
        var text = new StringBuilder();
        for (at++; at < line.Length; at++)
        {
            if (line[at] == '"' && line[++at..] is not ['"', ..])
                return text.ToString();
            text.Append(line[at]);
        }
        return null;
    }
}
