using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles;

/// <summary>Works out whether an edge list has a header, and which of its columns are the two ends.</summary>
internal static class EdgeColumns
{
    /// <summary>The right separator leaves names that turn up at both ends of links.</summary>
    public static Merit Merit(Table table)
    {
        var isHeaded = Headings.Ends(table.Top) is not null;
        var rows = table.SampleBelow(table.Sample.Count > 1 ? table.Top : null);
        if (table.IsSpaceSeparated && !isHeaded && 2 * rows.Count(HasWordsAfterEnds) > rows.Count)
            return DataFiles.Merit.None;
        var pairs = ColumnPair.Adjacent(Column.AllOf(table.Sample));
        var recurs = pairs.Take(2).Any(pair => pair.Shared > 0 && (pair.A.Index == 0 || pair.IsWords));
        return isHeaded || recurs ? DataFiles.Merit.Likely : DataFiles.Merit.Possible;
    }

    public static Cell[]? Header(Table table, DataText file) =>
        Layout.HeaderOf(table, file, top => IsHeader(top, table, file), row => Headings.Ends(row) is not null);

    public static Layout Ends(Table table, Cell[]? header, DataText file)
    {
        if (Headings.Pair(header) is var (a, b))
            return new(("a", a), ("b", b));
        var rows = table.SampleBelow(header);
        var pairs = Candidates(rows, header);
        if (pairs.Count > 1)
            throw file.Unclear(rows[0][0].Position, "it is not clear which columns are the two ends", pairs.Select(OnFirstRow));
        if (header is null && pairs is [{ A.Index: 0 } ends] && ListsNeighbours(rows, ends))
        {
            throw file.Unclear(rows.Find(row => row.Length > 2)![2].Position,
                "these rows look like lists of neighbours, which are not read: write one link on each row", OnFirstRow(ends));
        }
        return pairs is [var only] ? LayoutOf(only) : new(("a", 0), ("b", 1));

        Reading OnFirstRow(ColumnPair pair) => LayoutOf(pair).On(rows[0]);
    }

    private static Layout LayoutOf(ColumnPair pair) => new(("a", pair.A.Index), ("b", pair.B.Index));

    /// <summary>
    /// The first two columns, and any later two that have a claim. Each sign then weeds out those that lack it.
    /// </summary>
    private static List<ColumnPair> Candidates(List<Cell[]> rows, Cell[]? header)
    {
        var columns = Column.AllOf(rows).FindAll(column => column.IsFilled);
        var named = Headings.OfValues(header);
        if (columns.Count(column => !named.Contains(column.Index)) >= 2)
            columns.RemoveAll(column => named.Contains(column.Index));
        var pairs = ColumnPair.Adjacent(columns);
        var mayBeNumbered = rows.Count > 1 && pairs is [{ A.IsDistinct: true }, ..];
        pairs = [.. pairs.Where((pair, place) => place == 0 || (rows.Count > 1 && HasClaim(pair, place)))];
        pairs.Prefer(pair => pair.MayBeNames);
        pairs.Prefer(pair => pair.IsWords);
        pairs.Prefer(pair => pair.Loops < 0.5);
        pairs.Prefer(pair => pair.IsWords && pair.Shared > 0);
        pairs.Prefer(pair => pair.Loops == 0);
        pairs.Prefer(pair => pair.IsConnected);
        return pairs;

        bool HasClaim(ColumnPair pair, int place) =>
            (pair.IsWords && pair.Shared > 0 && pair.Loops < 0.5)
            || (place == 1 && (mayBeNumbered || !columns[0].MayBeNames || (!columns[0].IsWords && pair.IsWords)))
            || (place == 1 && columns[0].IsWords && pair.A.IsNumeric && pair.B.IsNumeric && pair.Shared > 0);
    }

    private static bool HasWordsAfterEnds(Cell[] row) => row.Skip(2).Any(cell => !Numbers.IsNumber(cell.Text));

    private static bool ListsNeighbours(List<Cell[]> rows, ColumnPair ends)
    {
        var extras = rows.SelectMany(row => row.Skip(2)).Select(cell => cell.Text).ToList();
        var isRagged = rows.Exists(row => row.Length > 1 && row.Length != rows[0].Length);
        return isRagged && ends.A.IsDistinct
            && 2 * extras.Count(text => ends.A.Names.Contains(text) || ends.B.Names.Contains(text)) >= Math.Max(1, extras.Count);
    }

    private static bool IsHeader(Cell[] top, Table table, DataText file)
    {
        var below = table.SampleBelow(top);
        if (below.Count == 0 || top.Any(cell => Numbers.IsNumber(cell.Text)))
            return below.Count > 0 && IsColumnNumbers(top);
        var columns = Column.AllOf(below);
        var words = top.Select(cell => NodeName.Comparable(cell.Text)).Where(name => name != "").ToHashSet();
        var ends = columns.Where(column => column.IsWords).Take(2).Select(column => column.Index).ToList();
        var recurs = table.Peek(top).Any(row => row.Index().Any(
            cell => (cell.Index < 2 || ends.Contains(cell.Index)) && words.Contains(NodeName.Comparable(cell.Item.Text))));
        if (recurs)
            return top is [{ Text: "" }, ..] || columns.Skip(2).Any(HeadsNumbers);
        if (top[0].Text == "" || columns.Exists(HeadsNumbers) || Headings.OfValues(top).Count > 0)
            return true;

        // r1,r2 above r3,r4 is a link, though it stands apart from the rest.
        var stems = below.SelectMany(row => row).Select(cell => Stem(cell.Text)).ToHashSet();
        if (top.Take(2).All(cell => Stem(cell.Text) != cell.Text && stems.Contains(Stem(cell.Text))))
            return false;
        if (Headings.Pair(top) is var (a, _) && top[a].Text.Length > 1)
            return true;
        throw file.Unclear(top[0].Position, "the names in this row are in no other row",
            new Reading("a header", "header = true"),
            new Reading($"a link between {Words.Quote(top[0].Text)} and {Words.Quote(top[1].Text)}", "header = false"));

        bool HeadsNumbers(Column column) => column.IsNumeric && column.Index < top.Length && top[column.Index].Text != "";
    }

    /// <summary>What a data frame without headings writes above its index and columns.</summary>
    private static bool IsColumnNumbers(Cell[] top) => top is [{ Text: "" }, { Text: "0" }, { Text: "1" }, ..];

    private static string Stem(string name) => string.Concat(name.Where(c => !char.IsAsciiDigit(c)));
}
