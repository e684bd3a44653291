using System.Text;
using System.Text.RegularExpressions;
using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles;

internal readonly record struct Cell(string Text, SourcePosition Position);

/// <summary>Text in rows and columns, split at one separator. A space stands for any run of white space.</summary>
internal sealed partial class Table(DataText file, char separator)
{
    private const int MostTitleRows = 5;

    private List<Cell[]>? _sample;

    public char Separator => separator;

    public bool IsSpaceSeparated => separator == ' ';

    /// <summary>The first rows, without their mistakes being reported.</summary>
    public List<Cell[]> Sample => _sample ??= TakeSample();

    /// <summary>The row that may be a header: the first, after any titles, which are rows of a single cell.</summary>
    public Cell[]? Top => Sample.Take(MostTitleRows + 1).Where(row => row.Length > 1).Take(2).ToList() switch
    {
        [var upper, var lower] when SpansColumns(upper, lower) => lower,
        var rows => rows.FirstOrDefault(),
    };

    /// <summary>The comment just above the first row, as cells, since programs often write their header there.</summary>
    public Cell[]? Comment
    {
        get
        {
            if (Top is not { } top)
                return null;
            var (line, number) = AllLines().TakeWhile(line => line.Number < top[0].Position.Line).LastOrDefault();
            List<Cell> cells = [];
            var isComment = line.Span is ['#' or '%', ..] && line.Length <= DataLimits.LineLength;

            // A # that has a column to itself heads the row numbers.
            var isHeading = line.Span is [_, var next, ..] && next == separator && !IsSpaceSeparated;
            var text = isHeading ? line.Span : line.Span.TrimStart("#%");
            return isComment && TrySplit(text, number, cells, new Mistakes()) && cells.Count == top.Length ? [.. cells] : null;
        }
    }

    /// <summary>The rows below the header, without trailing empty cells. A row that cannot be split is a mistake.</summary>
    public IEnumerable<Cell[]> Rows(Cell[]? header) => Below(header, Split(file.Mistakes));

    /// <summary>All the rows below the header, without their mistakes being reported.</summary>
    public IEnumerable<Cell[]> Peek(Cell[]? header) => Below(header, Split(new Mistakes { IsIgnored = true }));

    public List<Cell[]> SampleBelow(Cell[]? header) => [.. Below(header, Sample)];

    /// <summary>Whether a row of words with gaps, as merged cells leave, stands above a full row of words.</summary>
    private static bool SpansColumns(Cell[] upper, Cell[] lower) =>
        upper.Skip(1).Any(cell => cell.Text == "") && lower.Skip(1).All(cell => cell.Text != "") && lower.Length >= upper.Length
        && !upper.Concat(lower).Any(cell => Numbers.IsNumber(cell.Text) || TimeColumn.LooksLikeTime(cell.Text))
        && !upper.Any(cell => lower.Any(other => other.Text == cell.Text && cell.Text != ""))
        && (Headings.Pair(lower) is not null || Headings.OfValues(lower).Count > 0 || upper[1].Text == "");

    // Files that were joined end to end repeat their header.
    private static IEnumerable<Cell[]> Below(Cell[]? header, IEnumerable<Cell[]> rows) => header is null
        ? rows
        : rows.Where(row => row[0].Position.Line > header[0].Position.Line && !Repeats(row, header));

    private static bool Repeats(Cell[] row, Cell[] header) =>
        row[0].Text == header[0].Text
        && !Numbers.IsNumber(row[^1].Text)
        && row.Select(cell => cell.Text).SequenceEqual(header.Select(cell => cell.Text));

    private List<Cell[]> TakeSample()
    {
        var cells = 0;
        return [.. Peek(null).TakeWhile(row => (cells += row.Length) <= DataLimits.SampleCells)];
    }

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
        foreach (var (line, number) in AllLines())
        {
            if (HoldsNoRow(line.Span.TrimStart()))
                continue;
            if (line.Length > DataLimits.LineLength)
                throw DataLimits.Exceeded(new(file.Path, number, 1), DataLimits.LineLength, "characters on this line");
            yield return (WithoutTail(line), number);
        }
    }

    private IEnumerable<(ReadOnlyMemory<char> Text, int Number)> AllLines()
    {
        for (int start = 0, number = 1; start < file.Text.Length; number++)
        {
            var end = file.Text.IndexOf('\n', start) is >= 0 and var found ? found : file.Text.Length;
            var line = file.Text.AsMemory(start..end).TrimEnd();
            start = end + 1;
            if (!line.IsEmpty)
                yield return (line, number);
        }
    }

    public static bool IsSpreadsheetError(string text) => SpreadsheetError().IsMatch(text);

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

    private bool TrySplit(ReadOnlySpan<char> line, int number, List<Cell> cells, Mistakes mistakes)
    {
        for (var at = 0; at < line.Length; at++)
        {
            while (at < line.Length && char.IsWhiteSpace(line[at]) && (IsSpaceSeparated || line[at] != separator))
                at++;
            var position = new SourcePosition(file.Path, number, at + 1);
            var isQuoted = line[at..] is ['"', ..];
            var quoted = isQuoted ? ReadQuoted(line, ref at) : null;
            var start = at;
            if (IsSpaceSeparated && DateBeforeClock().IsMatch(line[at..]))
                at += "yyyy-mm-dd ".Length;
            while (at < line.Length && !(IsSpaceSeparated ? char.IsWhiteSpace(line[at]) : line[at] == separator))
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

    [GeneratedRegex("^[0-9]{4}-[0-9]{2}-[0-9]{2} [0-9]{1,2}:")]
    private static partial Regex DateBeforeClock();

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
