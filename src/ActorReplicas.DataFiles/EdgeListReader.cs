using System.Text.RegularExpressions;
using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles;

/// <summary>Reads a table with the two ends of a link in each row.</summary>
internal static partial class EdgeListReader
{
    private const int RowsToSample = 20;
    private const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    public static void Read(string text, string path, GraphBuilder graph)
    {
        var table = new Table(text, path, columnsNeeded: 2, graph.Mistakes);
        var header = table.Header(row => IsHeader(row, table));
        var (source, target) = (header is null ? null : NamedEnds(header)) ?? (0, 1);
        foreach (var row in table.Rows(header))
        {
            if (row.Length <= Math.Max(source, target) || row[source].Text == "" || row[target].Text == "")
            {
                graph.Mistakes.Add(row[0].Position, "this row does not name two nodes",
                    "Separate them as the other rows do, or start a comment with #.");
            }
            else if (table.IsSpaceSeparated && row.Skip(header?.Length ?? 2).SkipWhile(IsNumber).ToArray() is [var extra, ..])
            {
                // Most likely the rest of a name: New York Chicago is not a link from New to York.
                graph.Mistakes.Add(extra.Position, $"{InputError.Quote(extra.Text)} follows the two names and is not a weight",
                    "Put names that hold spaces in double quotes, or name the columns in a header.");
            }
            else
            {
                graph.AddEdge(Mention(row[source]), Mention(row[target]), row[0].Position);
            }
        }

        string Mention(Cell name) => graph.Mention(NodeName.Of(name), name.Position);
    }

    private static bool IsHeader(Cell[] row, Table table)
    {
        var below = table.Sample(RowsToSample).FindAll(other => other[0].Position.Line > row[0].Position.Line);
        return NamedEnds(row) is not null || (below.Count > 0 && (IsNumberedHeading(row, below) || HeadsNumbers(row, below)));
    }

    private static (int Source, int Target)? NamedEnds(Cell[] row)
    {
        var source = Array.FindIndex(row, cell => SourceHeading().IsMatch(cell.Text));
        var target = Array.FindIndex(row, cell => TargetHeading().IsMatch(cell.Text));
        return source >= 0 && target >= 0 ? (source, target) : null;
    }

    /// <summary>node1,node2 are headings if nothing else is named so, and otherwise two of the nodes.</summary>
    private static bool IsNumberedHeading(Cell[] row, List<Cell[]> below) =>
        NumberedHeadings().IsMatch($"{row[0].Text},{row[1].Text}")
        && !below.SelectMany(other => other).Any(cell => cell.Text.StartsWith(row[0].Text[..^1], StringComparison.Ordinal));

    /// <summary>Whether a row of words stands above numbers: numbered nodes, or a column of weights.</summary>
    private static bool HeadsNumbers(Cell[] row, List<Cell[]> below)
    {
        return !row.Any(IsNumber) && ((IsNumeric(0) && IsNumeric(1)) || Enumerable.Range(2, row.Length - 2).Any(IsNumeric));

        bool IsNumeric(int column) => below.TrueForAll(other => column < other.Length && IsNumber(other[column]));
    }

    private static bool IsNumber(Cell cell) => Number().IsMatch(cell.Text);

    [GeneratedRegex(@"^[-+]?[.,]?[0-9][0-9.,]*([eE][-+]?[0-9]+)?$")]
    private static partial Regex Number();

    [GeneratedRegex("^(source|src|from|origin)[ _.-]?(node|site)?[ _.-]?(id|name)?$", AnyCase)]
    private static partial Regex SourceHeading();

    [GeneratedRegex("^(target|dst|dest|destination|to)[ _.-]?(node|site)?[ _.-]?(id|name)?$", AnyCase)]
    private static partial Regex TargetHeading();

    [GeneratedRegex(@"^(node|vertex|site|id)[ _.-]?[1a],\1[ _.-]?[2b]$", AnyCase)]
    private static partial Regex NumberedHeadings();
}
