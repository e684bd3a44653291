using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles;

/// <summary>One row of an update log. Dates count from 1970.</summary>
internal readonly record struct UpdateRow(TimeSpan Time, string Replica, string Key, int Line);

/// <summary>An update to replay: when in the run, at which replica of the roster, and to which item.</summary>
internal readonly record struct LoggedUpdate(TimeSpan Time, int Replica, string Key);

/// <summary>Reads an update log: a table of time, replica and key.</summary>
internal static class UpdateFile
{
    private static readonly string[] Roles = ["time", "replica", "key"];

    /// <summary>Sorted by time. Rows of one time keep their order.</summary>
    public static List<UpdateRow> Read(DataText file)
    {
        var table = Separators.Choose(file, columnsNeeded: 3, ContactColumns.Merit);
        var header = Layout.HeaderOf(table, file, top => !top.Any(IsTime), row => !row.Any(IsTime) && ByHeading(row) is not null);
        var layout = Layout.Stated(file, header) ?? ByHeading(header) ?? ByPlace(table, header, file);
        var times = new TimeColumn(table, file, Layout.Heading(header, layout["time"]));
        var (time, replica, key) = (layout["time"]!.Value, layout["replica"]!.Value, layout["key"]!.Value);
        List<UpdateRow> updates = [];
        var ignored = 0;
        foreach (var row in table.Rows(header))
        {
            if (row.Length < layout.Width || row[replica].Text == "" || row[key].Text == "")
                file.Mistakes.Add(row[0].Position, "this row does not give a time, a replica and a key");
            else if (file.Ignores(NodeName.Of(row[replica])))
                ignored++;
            else if (updates.Count == DataLimits.UpdateRows)
                throw DataLimits.Exceeded(row[0].Position, DataLimits.UpdateRows, "rows");
            else if (times.Read(row[time]) is { } at)
                updates.Add(new(at, NodeName.Of(row[replica]), NodeName.Of(row[key]), row[0].Position.Line));
        }
        file.Mistakes.ThrowIfAny();
        if (updates.Count == 0)
            throw new InputException(file.Start, "the file holds no updates", "Give a time, a replica and a key on each row.");

        file.How.Add($"updates with {layout.Describe(table, header)}");
        file.How.Add($"times are in {times.Form}");
        if (ignored > 0)
            file.How.Add($"{Words.Count(ignored, "row")} ignored");
        file.Counts.Add(Words.Count(updates.Count, "update"));
        file.Counts.Add(Words.Count(updates.DistinctBy(update => update.Replica).Count(), "replica"));
        file.Counts.Add(Words.Count(updates.DistinctBy(update => update.Key).Count(), "key"));
        return [.. updates.OrderBy(update => update.Time)];
    }

    private static bool IsTime(Cell cell) => Numbers.IsNumber(cell.Text) || TimeColumn.LooksLikeTime(cell.Text);

    private static Layout? ByHeading(Cell[]? header) =>
        Array.ConvertAll(Roles, role => Headings.Only(header, role)) is [{ } time, { } replica, { } key]
            ? LayoutOf(time, replica, key)
            : null;

    /// <summary>Three columns in the usual order, unless a later one looks more like the time.</summary>
    private static Layout ByPlace(Table table, Cell[]? header, DataText file)
    {
        var rows = table.SampleBelow(header);
        var columns = Column.AllOf(rows).FindAll(column => column.IsFilled);
        var times = columns.FindAll(column => column.IsNumeric || column.IsDates);
        times.Prefer(column => column.IsDates || column.Values.Max() >= 1e9m);
        var isUsual = columns.Count == 3 && times is [{ Index: 0 }, ..] && Headings.Only(header, "key") != 1;
        if (isUsual || columns.Count < 3 || times.Count == 0)
            return LayoutOf(0, 1, 2);
        var layouts =
            from time in times
            from replica in columns
            from key in columns
            where time != replica && time != key && replica != key
            select LayoutOf(time.Index, replica.Index, key.Index);
        throw Layout.Unclear(layouts, rows[0], file);
    }

    private static Layout LayoutOf(int time, int replica, int key) => new(("time", time), ("replica", replica), ("key", key));
}
