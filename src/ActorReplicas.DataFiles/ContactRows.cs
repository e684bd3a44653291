using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles;

internal enum ContactKind : byte
{
    Interval,
    Up,
    Down,
}

/// <summary>One row of a trace. A and B are indices into <see cref="ContactRows.Names"/>. An event ends as it starts.</summary>
internal readonly record struct ContactRow(int A, int B, TimeSpan Start, TimeSpan End, ContactKind Kind, bool IsFromB = false);

/// <summary>The rows of a contact trace, checked and in file order.</summary>
internal sealed class ContactRows
{
    public const string Forms = "Write 't i j', 'a b start end' or 'time CONN a b up|down'.";

    private readonly OrderedDictionary<string, int> _names = [];
    private readonly DataText _file;
    private readonly int _maxNodes;
    private readonly Layout _layout;
    private readonly TimeColumn _times;
    private readonly TimeSpan? _durationUnit;
    private int _ignored;
    private int _instants;

    public ContactRows(DataText file, int maxNodes)
    {
        _file = file;
        _maxNodes = maxNodes;
        var table = Separators.Choose(file, columnsNeeded: 3, ContactColumns.Merit);
        var header = ContactColumns.Header(table, file);
        _layout = Layout.Stated(file, header) is { } stated
            ? ContactColumns.WithStates(stated, Column.AllOf(table.SampleBelow(header)))
            : ContactColumns.Guess(table, header, file);
        _times = new TimeColumn(table, file, Layout.Heading(header, _layout["time"] ?? _layout["start"]));
        _durationUnit = Headings.TimeUnit(Layout.Heading(header, _layout["duration"]));
        foreach (var row in table.Rows(header))
            Add(row);
        file.Mistakes.ThrowIfAny();
        Describe(table, header);
    }

    public IReadOnlyList<string> Names => _names.Keys;

    public List<ContactRow> Rows { get; } = [];

    private void Describe(Table table, Cell[]? header)
    {
        var scan = Quantities.Describe(_file.Options.Scan);
        var what =
            _layout["state"] is not null ? "ups and downs" : _layout["time"] is null ? "intervals" : $"sightings of {scan}";
        _file.How.Add($"{what} with {_layout.Describe(table, header)}");
        _file.How.Add($"times are in {_times.Form}");
        if (_instants > 0)
            _file.How.Add($"{Words.Count(_instants, "interval")} of no length taken as sightings of {scan}");
        if (_ignored > 0)
            _file.How.Add($"{Words.Count(_ignored, "row")} ignored");
    }

    private void Add(Cell[] row)
    {
        var isEvent = row.Length > (_layout["event"] ?? 1) && ContactColumns.IsConn(row[_layout["event"] ?? 1].Text);
        if (isEvent ? _layout["state"] is null : _layout["event"] is not null)
        {
            _file.Mistakes.Add(row[0].Position, $"this is {(isEvent ? "a" : "not a")} CONN row, unlike the first");
            return;
        }
        if (row.Length < _layout.Width)
        {
            _file.Mistakes.Add(row[0].Position, $"this row has {row.Length} of the {_layout.Width} columns that it needs", Forms);
            return;
        }

        var (first, second) = (row[_layout["a"]!.Value], row[_layout["b"]!.Value]);
        if (_file.Options.Ignore is not null && (_file.Ignores(NodeName.Of(first)) || _file.Ignores(NodeName.Of(second))))
        {
            _ignored++;
            return;
        }

        var span = ReadSpan(row);
        var kind = _layout["state"] is { } state ? ReadState(row[state]) : ContactKind.Interval;
        var a = ReadNode(first);
        var b = ReadNode(second);
        if (span is not var (start, end) || kind is null || a is null || b is null)
            return;
        if (a == b)
            _file.Mistakes.Add(second.Position, $"{InputError.Quote(Names[a.Value])} is in contact with itself");
        else if (Rows.Count == DataLimits.ContactRows)
            throw DataLimits.Exceeded(row[0].Position, DataLimits.ContactRows, "rows");
        else
            Rows.Add(new(a.Value, b.Value, start, end, kind.Value));
    }

    private (TimeSpan Start, TimeSpan End)? ReadSpan(Cell[] row)
    {
        if (_times.Read(row[_layout["time"] ?? _layout["start"]!.Value]) is not { } time)
            return null;
        if (_layout["time"] is not null)
            return (_layout["state"] is null ? time - _file.Options.Scan : time, time);

        var last = row[_layout["end"] ?? _layout["duration"]!.Value];
        if ((_layout["end"] is null ? time + _times.ReadDuration(last, _durationUnit) : _times.Read(last)) is not { } end)
            return null;
        if (end < time)
        {
            _file.Mistakes.Add(last.Position, "this contact ends before it starts", $"It was read with {_layout}.");
            return null;
        }

        // A device that was seen in one scan only has the same first and last time.
        _instants += end == time ? 1 : 0;
        return (time, end == time ? time + _file.Options.Scan : end);
    }

    private ContactKind? ReadState(Cell cell)
    {
        ContactKind? kind = cell.Text.ToUpperInvariant() switch { "UP" => ContactKind.Up, "DOWN" => ContactKind.Down, _ => null };
        if (kind is null)
            _file.Mistakes.Add(cell.Position, $"{InputError.Quote(cell.Text)} is neither 'up' nor 'down'", Forms);
        return kind;
    }

    private int? ReadNode(Cell cell)
    {
        var name = NodeName.Of(cell);
        if (name == "" || Table.IsSpreadsheetError(name))
        {
            _file.Mistakes.Add(cell.Position, "a name is missing here", Forms);
            return null;
        }
        if (_names.TryGetValue(name, out var known))
            return known;
        if (name[0] == '-' && _file.Options.Ignore is null && Numbers.IsNumber(name))
        {
            throw _file.Unclear(cell.Position, $"traces often write a number such as {name} where no device was seen",
                new Reading("no node", $"ignore = [{(name is "-1" or "-2" ? "-1, -2" : name)}]"),
                new Reading("a node", "ignore = []"));
        }
        _names.Add(name, _names.Count);
        return _names.Count <= _maxNodes ? _names[name] : throw DataLimits.Exceeded(cell.Position, _maxNodes, "nodes");
    }
}
