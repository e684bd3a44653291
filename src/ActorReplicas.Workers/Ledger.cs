namespace ActorReplicas.Workers;

/// <summary>
/// Gives tasks out as tickets, takes them back from workers that fail, and yields each result once and in order.
/// </summary>
internal sealed class Ledger<TTask>(IEnumerator<TTask> tasks, Func<TTask, (int Point, long Seed)> describe) : ITickets
{
    // How far the workers may run ahead of one slow task, which bounds the memory.
    private const int Window = 1 << 16;

    private readonly Dictionary<long, (TTask Task, string? Result)> _open = [];
    private readonly PriorityQueue<Ticket, long> _returned = new();
    private long _issued;
    private bool _isExhausted;

    public long Yielded { get; private set; }

    public bool IsComplete => _isExhausted && _open.Count == 0;

    public Ticket[] Take(int most)
    {
        List<Ticket> taken = [];
        while (taken.Count < most && (_returned.Count > 0 ? _returned.Dequeue() : Issue()) is { } ticket)
            taken.Add(ticket);
        return [.. taken];
    }

    public void Return(IEnumerable<Ticket> tickets) => _returned.EnqueueRange(tickets.Select(ticket => (ticket, ticket.Index)));

    public void Complete(Ticket ticket, string result) => _open[ticket.Index] = (_open[ticket.Index].Task, result);

    public (TTask Task, string Result)? Next()
    {
        if (!_open.TryGetValue(Yielded, out var entry) || entry.Result is null)
            return null;
        _open.Remove(Yielded++);
        return (entry.Task, entry.Result);
    }

    private Ticket? Issue()
    {
        if (_open.Count >= Window || (_isExhausted = _isExhausted || !tasks.MoveNext()))
            return null;
        var (point, seed) = describe(tasks.Current);
        _open[_issued] = (tasks.Current, null);
        return new Ticket(_issued++, point, seed);
    }
}

/// <summary>A ledger as its links see it. A ticket that is taken is later either completed or returned.</summary>
internal interface ITickets
{
    Ticket[] Take(int most);

    void Return(IEnumerable<Ticket> tickets);

    void Complete(Ticket ticket, string result);
}
