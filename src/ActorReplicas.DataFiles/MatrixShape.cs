using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles;

/// <summary>Where a matrix has its names: above its columns, before its rows, both or neither.</summary>
internal sealed record MatrixShape(Cell[]? Header, bool HasRowNames)
{
    /// <summary>The shape, if the table is a matrix or the user says so. A table that may as well be edges is refused.</summary>
    public static MatrixShape? Of(Table table, DataText file)
    {
        var isStated = file.Options.Format == "matrix";
        if (table.Top is not { } top)
            return isStated ? new(null, false) : null;
        var isHeaded = file.Options.Header ?? IsHeader(top, table.SampleBelow(top));
        var header = isHeaded ? top : null;
        var rows = table.SampleBelow(header);
        var hasRowNames = rows.Count > 0 && (!rows.TrueForAll(row => IsValue(row[0])) || (isHeaded && NamesRecur(top, rows)));
        var shape = new MatrixShape(header, hasRowNames);
        if (isStated)
            return shape;

        var values = rows.SelectMany(row => row.Skip(hasRowNames ? 1 : 0)).ToList();
        if (values.Count == 0 || Headings.Ends(header) is not null || 4 * values.Count(IsValue) <= 3 * values.Count)
            return null;
        if (isHeaded && hasRowNames && NamesRecur(top, rows))
            return shape;
        if (Headings.Pair(header) is not null && !shape.IsSquare(table, rows))
            return null;
        if (isHeaded && hasRowNames)
            return top.Length > 2 && Column.AllOf(rows)[0].IsDistinct && !NamesValues(top) ? throw Unclear(table, file) : null;
        return shape.IsSquare(table, rows) ? shape.IfItLooksLikeOne(table, rows, file) : null;
    }

    private static bool IsValue(Cell cell) => QualityCells.IsBlank(cell.Text) || QualityCells.Ticks(cell.Text) is not null;

    /// <summary>Names, or else the numbers of nodes, perhaps after a corner that is blank or a word.</summary>
    private static bool IsHeader(Cell[] top, List<Cell[]> below) =>
        !top.Skip(1).All(IsValue)
            || (top.Length > 2 && top.Select(cell => cell.Text).SequenceEqual(below.Select(row => row[0].Text)))
            || (!Numbers.IsNumber(top[0].Text) && below.Count == top.Length - 1 && IsFirstColumn(top, below));

    // A mirrored matrix with a blank diagonal starts in the same way, but has the blank again in its second row.
    private static bool IsFirstColumn(Cell[] top, List<Cell[]> below) =>
        NamesRecur(top, below) && (top[0].Text != "" || below[0].ElementAtOrDefault(1).Text is not (null or "") || Counts(top));

    private static bool Counts(Cell[] top) =>
        top is [_, { Text: "0" }, { Text: "1" }, ..] or [_, { Text: "1" }, { Text: "2" }, ..];

    /// <summary>Whether most of the headings also start a row, and most rows start with a heading.</summary>
    private static bool NamesRecur(Cell[] header, List<Cell[]> rows)
    {
        var firsts = rows.Select(row => NodeName.Of(row[0])).ToHashSet();
        var shared = header.Select(NodeName.Of).Count(firsts.Contains);
        return shared >= 2 && firsts.Count == rows.Count && 2 * shared > Math.Min(header.Length, rows.Count);
    }

    private static bool NamesValues(Cell[] header) => Headings.OfValues(header).Exists(column => column > 0);

    private static InputException Unclear(Table table, DataText file) => file.Unclear(
        table.Top![0].Position, "the format is not clear",
        new Reading("a matrix, with a cell for each pair of nodes", "format = matrix"),
        new Reading("an edge list, with a row for each link", "format = edges"));

    private bool IsSquare(Table table, List<Cell[]> rows)
    {
        var size = Math.Max(Header?.Length ?? 0, rows.Max(row => row.Length) - (HasRowNames ? 1 : 0));
        var least = HasRowNames || Header is not null ? 2 : 3;
        return size >= least && table.Peek(Header).Take(size + 1).Count() == size;
    }

    /// <summary>A few links with their weights can make a square too, but hardly one that mirrors itself around zeros.</summary>
    private MatrixShape? IfItLooksLikeOne(Table table, List<Cell[]> rows, DataText file)
    {
        var places = Enumerable.Range(0, rows.Count).ToList();
        var hasEmptyDiagonal = places.TrueForAll(i => At(i, i) == 0);
        var isSymmetric = places.TrueForAll(i => places.TrueForAll(j => At(i, j) == At(j, i)));
        if (hasEmptyDiagonal && (isSymmetric || rows.Count > 3))
            return this;
        return (rows.Count > 2 && (hasEmptyDiagonal || isSymmetric)) || rows.Count > 3 ? throw Unclear(table, file) : null;

        double At(int row, int column) =>
            QualityCells.Ticks(rows[row].ElementAtOrDefault(column + (HasRowNames ? 1 : 0)).Text ?? "") ?? 0;
    }
}
