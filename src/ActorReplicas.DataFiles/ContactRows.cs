using System.Globalization;
using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles;

internal enum ContactKind
{
    /// <summary><c>t i j</c>: in contact during the window that ends at t.</summary>
    Window,
    Up,
    Down,
}

/// <summary>One row of a trace. A and B are indices into <see cref="ContactRows.Names"/>.</summary>
internal readonly record struct ContactRow(int A, int B, TimeSpan Time, ContactKind Kind);

/// <summary>The rows of a contact trace, checked and in file order.</summary>
internal sealed class ContactRows
{
    private const string Forms = "Write 't i j' or 'time CONN a b up|down', with the time in seconds.";

    private readonly Mistakes _mistakes = new();
    private readonly OrderedDictionary<string, int> _names = [];
    private readonly int _maxNodes;
    private readonly int _timeColumn;
    private readonly bool _pointsMayGroupThousands;

    public ContactRows(string text, string path, int maxNodes)
    {
        _maxNodes = maxNodes;
        var table = new Table(text, path, columnsNeeded: 3, _mistakes);
        _pointsMayGroupThousands = table.PointsMayGroupThousands;
        var header = table.Header(row => row.Length > 2 && !row.Take(3).Any(cell => Seconds(cell) is not null || IsConn(cell)));
        _timeColumn = Math.Max(0, Array.FindIndex(header ?? [], IsTimeHeading));

        // The pair follows the time, unless the header leaves it no room there.
        var pairColumn = _timeColumn >= 2 && header?.Length < _timeColumn + 3 ? _timeColumn - 2 : _timeColumn + 1;
        foreach (var row in table.Rows(header))
            Add(row, pairColumn);
        _mistakes.ThrowIfAny();
    }

    public IReadOnlyList<string> Names => _names.Keys;

    public List<ContactRow> Rows { get; } = [];

    private void Add(Cell[] row, int pairColumn)
    {
        var isEvent = pairColumn < row.Length && IsConn(row[pairColumn]);
        pairColumn += isEvent ? 1 : 0;
        var columns = Math.Max(_timeColumn + 1, pairColumn + (isEvent ? 3 : 2));
        if (row.Length < columns)
        {
            _mistakes.Add(row[0].Position, $"this row has {row.Length} of the {columns} columns that it needs", Forms);
            return;
        }

        var time = ReadTime(row[_timeColumn]);
        var kind = isEvent ? ReadState(row[pairColumn + 2]) : ContactKind.Window;
        var a = ReadNode(row[pairColumn]);
        var b = ReadNode(row[pairColumn + 1]);
        if (time is null || kind is null || a is null || b is null)
            return;
        if (a == b)
            _mistakes.Add(row[pairColumn + 1].Position, $"{InputError.Quote(Names[a.Value])} is in contact with itself");
        else if (Rows is [var first, ..] && first.Kind == ContactKind.Window == isEvent)
            _mistakes.Add(row[0].Position, $"this is {(isEvent ? "a" : "not a")} CONN row, unlike the first");
        else if (Rows.Count == DataLimits.ContactRows)
            throw DataLimits.Exceeded(row[0].Position, DataLimits.ContactRows, "rows");
        else
            Rows.Add(new(a.Value, b.Value, time.Value, kind.Value));
    }

    private TimeSpan? ReadTime(Cell cell)
    {
        var seconds = Seconds(cell);
        if (_pointsMayGroupThousands && cell.Text is [not '0', .., '.', _, _, _] and { Length: <= 7 }
            && cell.Text[^3..].All(char.IsAsciiDigit))
        {
            _mistakes.Add(cell.Position, $"the point in '{cell.Text}' could mark thousands or decimals",
                "Remove it, or separate the columns with commas or tabs.");
            return null;
        }
        if (seconds is >= -DataLimits.Seconds and <= DataLimits.Seconds)
            return TimeSpan.FromTicks((long)(seconds * TimeSpan.TicksPerSecond));
        var cause = seconds is null ? "is not a time" : $"is past the limit of {InputError.Count(DataLimits.Seconds)} seconds";
        _mistakes.Add(cell.Position, $"{InputError.Quote(cell.Text)} {cause}", "Give seconds, such as 28820 or 12.5.");
        return null;
    }

    private ContactKind? ReadState(Cell cell)
    {
        ContactKind? kind = cell.Text.ToUpperInvariant() switch { "UP" => ContactKind.Up, "DOWN" => ContactKind.Down, _ => null };
        if (kind is null)
            _mistakes.Add(cell.Position, $"{InputError.Quote(cell.Text)} is neither 'up' nor 'down'", Forms);
        return kind;
    }

    private int? ReadNode(Cell cell)
    {
        var name = NodeName.Of(cell);
        if (name == "")
        {
            _mistakes.Add(cell.Position, "a name is missing here", Forms);
            return null;
        }
        if (_names.TryAdd(name, _names.Count) && _names.Count > _maxNodes)
            throw DataLimits.Exceeded(cell.Position, _maxNodes, "nodes");
        return _names[name];
    }

    private static decimal? Seconds(Cell cell) =>
        decimal.TryParse(cell.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var seconds) ? seconds : null;

    private static bool IsTimeHeading(Cell cell) => cell.Text.ToUpperInvariant() is "T" or "TIME" or "TIMESTAMP";

    private static bool IsConn(Cell cell) => cell.Text.Equals("CONN", StringComparison.OrdinalIgnoreCase);
}
