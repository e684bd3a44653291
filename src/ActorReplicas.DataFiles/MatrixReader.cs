using System.Globalization;
using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles;

/// <summary>Reads a table with a cell for each pair of nodes: 1 for a link, or else the link's latency.</summary>
internal static class MatrixReader
{
    public static void Read(Table table, MatrixShape shape, DataText file, GraphBuilder graph)
    {
        var skipped = shape.HasRowNames ? 1 : 0;
        var isAdjacency = table.Peek(shape.Header).SelectMany(row => row.Skip(skipped))
            .All(cell => IsNoLink(cell) || Numbers.Parse(cell.Text) == 1);
        var names = ColumnNames(table, shape, graph);
        var cells = new QualityCells(table, file.Mistakes);
        HashSet<string> rowNames = [];
        var rows = 0;
        foreach (var row in table.Rows(shape.Header))
        {
            var name = shape.HasRowNames ? NodeName.Of(row[0]) : names.ElementAtOrDefault(rows++) ?? "";
            if (name == "" || !rowNames.Add(name))
                file.Mistakes.Add(row[0].Position, "this row of the matrix has no name of its own");
            else if (!names.Contains(name) && (row.Length == 1 || IsSummary(name)))
                file.Mistakes.Add(row[0].Position, $"{Words.Quote(name)} does not look like a node", "Start the row with #.");
            else if (row.Length - skipped > names.Count)
                file.Mistakes.Add(row[^1].Position, $"this row is longer than the matrix's {Words.Count(names.Count, "column")}");
            else
                AddLinks(graph.Mention(name, row[0].Position), row[skipped..]);
        }

        file.How.Add($"{(isAdjacency ? "an adjacency matrix" : "a matrix of latencies in milliseconds")}, "
            + $"split at {Separators.NameOf(table.Separator)}, {(shape is (null, false) ? "without names" : "with names")}");

        void AddLinks(string from, Cell[] row)
        {
            foreach (var (cell, to) in row.Zip(names).Where(entry => !IsNoLink(entry.First)))
                graph.AddEdge(from, to, cell.Position, isAdjacency ? default : new(cells.Latency(cell), null));
        }
    }

    private static bool IsSummary(string name) => name.ToUpperInvariant() is "TOTAL" or "SUM" or "AVERAGE" or "MEAN";

    private static bool IsNoLink(Cell cell) =>
        QualityCells.IsBlank(cell.Text) || QualityCells.Ticks(cell.Text) is 0 or -TimeSpan.TicksPerMillisecond;

    /// <summary>From the header, or else from the rows' names, or else 1, 2, 3 and so on.</summary>
    private static List<string> ColumnNames(Table table, MatrixShape shape, GraphBuilder graph)
    {
        var headings = shape.Header is { } header
            ? header.Skip(HasCorner(table, shape, header) ? 1 : 0)
            : table.Peek(null).Select((row, index) => shape.HasRowNames ? row[0] : row[0] with { Text = Number(index + 1) });
        List<string> names = [];
        HashSet<string> seen = [];
        foreach (var heading in headings)
        {
            names.Add(graph.Mention(NodeName.Of(heading), heading.Position));
            if (IsSummary(names[^1]))
                graph.Mistakes.Add(heading.Position, $"{Words.Quote(names[^1])} does not look like a node", "Remove the column.");
            else if (!seen.Add(names[^1]))
                graph.Mistakes.Add(heading.Position, $"{Words.Quote(names[^1])} names two columns of the matrix");
        }
        return names;
    }

    private static string Number(int number) => number.ToString(CultureInfo.InvariantCulture);

    // R writes no cell above the rows' names, and a space cannot set off a blank one.
    private static bool HasCorner(Table table, MatrixShape shape, Cell[] header) =>
        shape.HasRowNames
        && (header[0].Text == "" || !table.Peek(header).Any(row => row.Length > header.Length || row[0].Text == header[0].Text));
}
