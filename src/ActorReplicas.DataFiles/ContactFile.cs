using System.Runtime.InteropServices;
using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles;

/// <summary>Reads a contact trace: sightings, intervals, or the ONE simulator's events. Row order has no effect.</summary>
internal static class ContactFile
{
    public static ContactTrace Read(DataText file, int maxNodes)
    {
        OtherFormats.Refuse(file);
        var read = new ContactRows(file, maxNodes);
        var rows = read.Rows;
        if (rows.TrueForAll(row => row.Kind == ContactKind.Down))
            throw new InputException(file.Start, "the file holds no contacts", ContactRows.Forms);

        var nodes = SortNodes(read);
        rows.Sort((x, y) => (x.A, x.B, x.Start).CompareTo((y.A, y.B, y.Start)));
        var origin = rows.Where(row => row.Kind != ContactKind.Down).Min(row => row.Start);
        var end = rows.Max(row => row.End);
        var contacts = new List<Contact>();
        var links = new List<(int A, int B)>();
        for (var rest = CollectionsMarshal.AsSpan(rows); rest is [var first, ..];)
        {
            var pair = TakeWhile(ref rest, row => row.A == first.A && row.B == first.B);
            var spans = first.Kind == ContactKind.Interval ? JoinIntervals(pair) : PairEvents(pair, end);
            contacts.AddRange(spans.Select(span => new Contact(first.A, first.B, span.Start - origin, span.End - origin)));
            if (spans.Count > 0)
                links.Add((first.A, first.B));
        }
        contacts.Sort((x, y) => (x.Start, x.A, x.B).CompareTo((y.Start, y.A, y.B)));
        var trace = new ContactTrace(new(nodes, links), contacts, contacts.Max(contact => contact.End)) { Origin = origin };
        file.Count(trace.Graph);
        file.Counts.Add($"{Words.Count(contacts.Count, "contact")} in {Words.Clock(trace.Duration)}");
        return trace;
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
            row = row with { A = Math.Min(a, b), B = Math.Max(a, b), IsFromB = a > b };
        }
        return nodes;
    }

    private static List<(TimeSpan Start, TimeSpan End)> JoinIntervals(Span<ContactRow> rows)
    {
        var spans = new List<(TimeSpan Start, TimeSpan End)>();
        foreach (var row in rows)
        {
            if (spans is not [.., var last] || row.Start > last.End)
                spans.Add((row.Start, row.End));
            else if (row.End > last.End)
                spans[^1] = (last.Start, row.End);
        }
        return spans;
    }

    /// <summary>Each side of a pair may log its own sightings, and the contact lasts while either side sees the other.</summary>
    private static List<(TimeSpan Start, TimeSpan End)> PairEvents(Span<ContactRow> rows, TimeSpan endOfTrace)
    {
        var spans = new List<(TimeSpan Start, TimeSpan End)>();
        var seeing = Sides.None;
        var haveSeen = Sides.None;
        while (rows is [{ Start: var time }, ..])
        {
            var ups = Sides.None;
            var downs = Sides.None;
            foreach (var row in TakeWhile(ref rows, row => row.Start == time))
            {
                var side = row.IsFromB ? Sides.B : Sides.A;
                ups |= row.Kind == ContactKind.Up ? side : Sides.None;
                downs |= row.Kind == ContactKind.Down ? side : Sides.None;
            }

            var wasConnected = seeing != Sides.None;
            haveSeen = wasConnected ? haveSeen | ups : ups;

            // A down from a side that logged no up is just the pair written the other way round.
            var ended = (downs & ~haveSeen) == Sides.None ? downs : Sides.A | Sides.B;

            // An up and a down at one instant have no order: they continue a contact, or else make one of no length.
            seeing = wasConnected ? (seeing & ~ended) | ups : ups & ~ended;
            if (!wasConnected && ups != Sides.None)
                spans.Add((time, seeing == Sides.None ? time : endOfTrace));
            else if (wasConnected && seeing == Sides.None)
                spans[^1] = (spans[^1].Start, time);
        }
        return spans;
    }

    private static Span<ContactRow> TakeWhile(scoped ref Span<ContactRow> rows, Func<ContactRow, bool> belongs)
    {
        var count = 0;
        while (count < rows.Length && belongs(rows[count]))
            count++;
        var taken = rows[..count];
        rows = rows[count..];
        return taken;
    }

    [Flags]
    private enum Sides
    {
        None = 0,
        A = 1,
        B = 2,
    }
}
