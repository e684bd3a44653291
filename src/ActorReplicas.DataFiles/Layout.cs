using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles;

/// <summary>Which column of a table, from 0, has each role, such as <c>a</c> or <c>time</c>.</summary>
internal sealed class Layout(params (string Role, int Column)[] columns)
{
    public int Width { get; } = columns.Max(entry => entry.Column) + 1;

    private IEnumerable<(string Role, int Column)> InOrder => columns.OrderBy(entry => entry.Column);

    public int? this[string role]
    {
        get
        {
            foreach (var entry in columns)
            {
                if (entry.Role == role)
                    return entry.Column;
            }
            return null;
        }
    }

    /// <summary>The layout that the user gave, if any.</summary>
    public static Layout? Stated(DataText file, Cell[]? header)
    {
        var stated = file.Options.Columns.Select(entry => (Role: entry.Key, Column: Find(entry.Value, header))).ToArray();
        if (stated.GroupBy(entry => entry.Column).FirstOrDefault(same => same.Count() > 1) is { } shared)
        {
            throw new InputException(file.Options.Columns[shared.Last().Role].Position,
                $"{Words.List(shared.Select(entry => entry.Role))} are the same column", "Give each its own.");
        }
        return stated.Length == 0 ? null : new(stated);
    }

    /// <summary>The header, if the options settle it or a comment holds it, and otherwise as the first row looks.</summary>
    public static Cell[]? HeaderOf(Table table, DataText file, Func<Cell[], bool> isHeader, Func<Cell[], bool> namesRoles)
    {
        if (file.Options.Header == false || table.Top is not { } top)
            return null;
        var wanted = file.Options.Columns.Values.Where(name => name.Number is null).ToList();
        bool Serves(Cell[] row) => wanted.Count > 0 ? wanted.TrueForAll(name => Matches(name, row).Count > 0) : namesRoles(row);
        if (!Serves(top) && table.Comment is { } comment && Serves(comment))
            return comment;
        return file.Options.Header == true || wanted.Count > 0 || Serves(top) || isHeader(top) ? top : null;
    }

    public static InputException Unclear(IEnumerable<Layout> layouts, Cell[] row, DataText file) =>
        file.Unclear(row[0].Position, "it is not clear what the columns are", layouts.Select(layout => layout.On(row)));

    public static Cell? Heading(Cell[]? header, int? column) => column < header?.Length ? header[column.Value] : null;

    public bool Reads(int column) => columns.Any(entry => entry.Column == column);

    public Layout With(string role, int? column) => column is { } index ? new([.. columns, (role, index)]) : this;

    /// <summary>As the user would write it.</summary>
    public override string ToString() =>
        $"columns {{ {string.Join(", ", InOrder.Select(entry => $"{entry.Role} = {entry.Column + 1}"))} }}";

    /// <summary>This layout as a choice to offer, shown on a row of the file.</summary>
    public Reading On(Cell[] row) => new(
        Words.List(InOrder.Where(entry => entry.Column < row.Length)
            .Select(entry => $"{entry.Role} {Words.Quote(row[entry.Column].Text)}")),
        ToString());

    public string Describe(Table table, Cell[]? header) =>
        $"{this}, split at {Separators.NameOf(table.Separator)}, {(header is null ? "with no header" : "under a header")}";

    private static int Find(ColumnName name, Cell[]? header)
    {
        if (name.Number is { } number)
            return number - 1;
        var found = Matches(name, header ?? []);
        return found is [var column] ? column : throw new InputException(
            name.Position,
            $"{(found.Count == 0 ? "no" : "more than one")} column is headed {Words.Quote(name.Heading)}",
            header is null
                ? "Without a header, give the column's number."
                : $"The headings are {Words.List(header.Select(cell => Words.Quote(cell.Text)))}.");
    }

    private static List<int> Matches(ColumnName name, Cell[] header) =>
    [
        .. Enumerable.Range(0, header.Length).Where(column => string.Equals(
            NodeName.Of(header[column]), NodeName.Of(name.Heading, name.Position), StringComparison.OrdinalIgnoreCase)),
    ];
}
