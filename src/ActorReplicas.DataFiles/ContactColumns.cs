namespace ActorReplicas.DataFiles;

/// <summary>Works out which columns of a trace are the two nodes, and which the times.</summary>
internal static class ContactColumns
{
    private const int LastPlaceOfPair = 3;

    private static readonly string[] TimeRoles = ["time", "start", "end", "duration"];

    public static Merit Merit(Table table) =>
        Column.AllOf(table.Sample.Count > 1 ? table.SampleBelow(table.Top) : table.Sample)
            .Exists(column => column.IsNumeric || column.IsDates)
            ? DataFiles.Merit.Possible
            : DataFiles.Merit.None;

    public static bool IsConn(string text) => text.Equals("CONN", StringComparison.OrdinalIgnoreCase);

    public static Cell[]? Header(Table table, DataText file) => Layout.HeaderOf(
        table, file,
        top => top.Length > 2 && (top[0].Text == "" || !top.Any(IsData)),
        row => !row.Any(IsData) && TimesByHeading(row) is not null);

    /// <summary>Rows of ups and downs get the role <c>state</c>, and the ONE simulator's also <c>event</c>.</summary>
    public static Layout Guess(Table table, Cell[]? header, DataText file)
    {
        var rows = table.SampleBelow(header).FindAll(row => row.Length > 2);
        if (rows is [var first, ..] && Array.FindIndex(first, cell => IsConn(cell.Text)) is > 0 and var conn)
            return new(("time", conn - 1), ("event", conn), ("a", conn + 1), ("b", conn + 2), ("state", conn + 3));

        var columns = Column.AllOf(rows);
        var headed = TimesByHeading(header);
        var others = (headed is null ? [] : TimeRoles).Append("other").SelectMany(role => Headings.Find(header, role)).ToList();
        List<(int A, int B)> pairs = Headings.Pair(header) is { } named
            ? [named]
            : [.. Pairs(columns, others, headed is not null).Select(pair => (pair.A.Index, pair.B.Index))];
        var layouts = pairs.SelectMany(
            pair => headed is null ? TimesBeside(pair, columns, others) : [headed],
            (pair, times) => times.With("a", pair.A).With("b", pair.B)).ToList();
        if (layouts.Count > 1)
            throw Layout.Unclear(layouts, rows[0], file);

        // If nothing fits, the usual form at least gives the mistakes their places.
        return layouts is [var only] ? WithStates(only, columns) : new(("time", 0), ("a", 1), ("b", 2));
    }

    private static bool IsData(Cell cell) =>
        Numbers.IsNumber(cell.Text) || TimeColumn.LooksLikeTime(cell.Text) || IsConn(cell.Text);

    private static Layout? TimesByHeading(Cell[]? header)
    {
        var start = Headings.Only(header, "start") ?? Headings.Only(header, "time");
        return (start, Headings.Only(header, "end"), Headings.Only(header, "duration")) switch
        {
            ({ } from, { } end, _) => new(("start", from), ("end", end)),
            ({ } from, _, { } duration) => new(("start", from), ("duration", duration)),
            _ => Headings.Only(header, "time") is { } time ? new(("time", time)) : null,
        };
    }

    /// <summary>Rows of ups and downs would pass for sightings, and the time between them would be lost.</summary>
    public static Layout WithStates(Layout layout, List<Column> columns)
    {
        var states = columns.Find(
            column => column.IsFilled && column.Names.All(name => name.ToUpperInvariant() is "UP" or "DOWN"));
        return states is not null && layout["time"] is not null ? layout.With("state", states.Index) : layout;
    }

    /// <summary>The pairs of columns that no other pair clearly beats as the nodes.</summary>
    private static List<ColumnPair> Pairs(List<Column> columns, List<int> others, bool timesAreKnown)
    {
        var pairs = ColumnPair.Adjacent(columns.FindAll(column => !others.Contains(column.Index)))
            .Take(LastPlaceOfPair)
            .Where(pair => pair.MayBeNames)
            .Where(pair => timesAreKnown || TimesBeside((pair.A.Index, pair.B.Index), columns, others).Count > 0)
            .ToList();
        pairs.Prefer(pair => pair.Loops <= 0.5);
        pairs.Prefer(pair => !(pair.A is { Index: 0, IsRowNumbers: true, Texts.Count: >= 10 } && columns.Count > 3));
        pairs.Prefer(pair => pair.IsWords && pair.Shared > 0);
        pairs.Prefer(pair => pair.A.IsWords == pair.B.IsWords);
        return pairs.FindAll(pair => !pairs.Exists(other => Beats(other, pair) && !MayBeOutnumbered(pair, other, columns[0])));
    }

    /// <summary>
    /// Times taken for nodes make many nodes, of another size than their partners, that are never at the other end.
    /// </summary>
    private static bool Beats(ColumnPair one, ColumnPair other) =>
        (4 * one.Nodes <= other.Nodes && !one.IsLikeIntervals
            && (other.IsLikeIntervals || (one.Shared > 0 && other.Shared < 0.2)))
        || (HasEdge(one, other) && !HasEdge(other, one));

    private static bool HasEdge(ColumnPair one, ColumnPair other) =>
        1.5 * one.Nodes <= other.Nodes || 4 * one.Gap <= other.Gap || one.Shared >= other.Shared + 0.2
        || one.Loops + 0.1 <= other.Loops || (other.IsLikeIntervals && !one.IsLikeIntervals);

    /// <summary>A few times in order, with a few servers and many clients, are fewer than the true nodes.</summary>
    private static bool MayBeOutnumbered(ColumnPair pair, ColumnPair rival, Column first) =>
        pair.A.Index == 1 && rival.A.Index == 0 && rival.Shared == 0 && first.Values.SequenceEqual(first.Values.Order())
        && first.Names.Count > 1 && pair.B.Values.Max() < 1e9m;

    /// <summary>The ways in which the columns outside a pair could give the time.</summary>
    private static List<Layout> TimesBeside((int A, int B) pair, List<Column> columns, List<int> others)
    {
        var times = columns.FindAll(column => column.Index != pair.A && column.Index != pair.B && !others.Contains(column.Index)
            && column.IsFilled && (column.IsNumeric || column.IsDates));
        times.Prefer(column => !column.Values.Exists(value => value < 0));
        times.Prefer(column => !(column.Index == 0 && column.IsRowNumbers));
        times.Prefer(column => column.Names.Count > 1);
        if (times is not [var first, var second, ..])
            return times.ConvertAll(column => new Layout(("time", column.Index)));

        var interval = new Layout(("start", first.Index), ("end", second.Index));
        var rows = first.Values.Zip(second.Values).ToList();
        var mayBeEnd = first.IsDates == second.IsDates && 10 * rows.Count(row => row.Second < row.First) < rows.Count;

        // Ends stay close to their starts. Lengths that are as long as the trace so far do not.
        var keepsPace = first.IsDates || 2 * rows.Count(row => row.Second / 2 <= row.First) > rows.Count;
        if (mayBeEnd && keepsPace && second.Index == first.Index + 1 && rows.Count > 1)
            return [interval];
        return
        [
            .. mayBeEnd ? [interval] : Array.Empty<Layout>(),
            new(("start", first.Index), ("duration", second.Index)),
            new(("time", first.Index)),
            new(("time", second.Index)),
        ];
    }
}
