using System.Runtime.InteropServices;
using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles;

/// <summary>Reads a contact trace in the SocioPatterns form or that of the ONE simulator. Row order has no effect.</summary>
internal static class ContactFile
{
    private static readonly TimeSpan Window = TimeSpan.FromSeconds(20);

    public static ContactTrace Read(IInputSource source, string path, SourcePosition namedAt, int maxNodes)
    {
        var file = new ContactRows(DataFile.ReadText(source, path, namedAt), path, maxNodes);
        var rows = file.Rows;
        if (rows.TrueForAll(row => row.Kind == ContactKind.Down))
            throw new InputException(new(path, 1, 1), "the file holds no contacts", "Give 't i j' or 'time CONN a b up' rows.");

        var nodes = SortNodes(file);
        rows.Sort((x, y) => (x.A, x.B, x.Time).CompareTo((y.A, y.B, y.Time)));
        var origin = rows.Where(row => row.Kind != ContactKind.Down).Min(StartOf);
        var end = rows.Max(row => row.Time);
        var contacts = new List<Contact>();
        var links = new List<(int A, int B)>();
        for (var rest = CollectionsMarshal.AsSpan(rows); rest is [var (a, b, _, kind), ..];)
        {
            var pair = TakeWhile(ref rest, row => row.A == a && row.B == b);
            var spans = kind == ContactKind.Window ? JoinWindows(pair) : PairEvents(pair, end);
            contacts.AddRange(spans.Select(span => new Contact(a, b, span.Start - origin, span.End - origin)));
            if (spans.Count > 0)
                links.Add((a, b));
        }
        contacts.Sort((x, y) => (x.Start, x.A, x.B).CompareTo((y.Start, y.A, y.B)));
        return new(new(nodes, links), contacts, contacts.Max(contact => contact.End));
    }

    /// <summary>Puts numbers first, by value, then other names, and renumbers the rows to match.</summary>
    private static List<string> SortNodes(ContactRows file)
    {
        var nodes = file.Names.OrderBy(name => name.All(char.IsAsciiDigit) ? name.Length : int.MaxValue)
            .ThenBy(name => name, StringComparer.Ordinal).ToList();
        var index = nodes.Index().ToDictionary(node => node.Item, node => node.Index);
        var renumbered = file.Names.Select(name => index[name]).ToArray();
        foreach (ref var row in CollectionsMarshal.AsSpan(file.Rows))
        {
            var a = renumbered[row.A];
            var b = renumbered[row.B];
            row = row with { A = Math.Min(a, b), B = Math.Max(a, b) };
        }
        return nodes;
    }

    private static List<(TimeSpan Start, TimeSpan End)> JoinWindows(Span<ContactRow> rows)
    {
        var spans = new List<(TimeSpan Start, TimeSpan End)>();
        foreach (var row in rows)
        {
            if (spans is [.., var last] && StartOf(row) <= last.End)
                spans[^1] = (last.Start, row.Time);
            else
                spans.Add((StartOf(row), row.Time));
        }
        return spans;
    }

    // An up and a down at one instant have no order: they continue a contact, or else make one of no length.
    private static List<(TimeSpan Start, TimeSpan End)> PairEvents(Span<ContactRow> rows, TimeSpan endOfTrace)
    {
        var spans = new List<(TimeSpan Start, TimeSpan End)>();
        var connected = false;
        while (rows is [{ Time: var time }, ..])
        {
            var up = false;
            var down = false;
            foreach (var row in TakeWhile(ref rows, row => row.Time == time))
            {
                up = up || row.Kind == ContactKind.Up;
                down = down || row.Kind == ContactKind.Down;
            }

            if (up && !connected)
                spans.Add((time, down ? time : endOfTrace));
            else if (down && !up && connected)
                spans[^1] = (spans[^1].Start, time);
            connected = up == down ? connected : up;
        }
        return spans;
    }

    private static TimeSpan StartOf(ContactRow row) => row.Kind == ContactKind.Window ? row.Time - Window : row.Time;

    private static Span<ContactRow> TakeWhile(scoped ref Span<ContactRow> rows, Func<ContactRow, bool> belongs)
    {
        var count = 0;
        while (count < rows.Length && belongs(rows[count]))
            count++;
        var taken = rows[..count];
        rows = rows[count..];
        return taken;
    }
}
