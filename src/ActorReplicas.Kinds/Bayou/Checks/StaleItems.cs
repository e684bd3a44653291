using ActorReplicas.Emulator.Observing;

namespace ActorReplicas.Kinds.Bayou.Checks;

/// <summary>Counts the replicas that lack a write to each item, for the staleness.</summary>
/// <param name="observer">Has the meter.</param>
/// <param name="history">What each replica has.</param>
/// <param name="itemCount">How many items the workload draws from, which may be more than it ever writes.</param>
internal sealed class StaleItems(Observer observer, WriteHistory history, int itemCount)
{
    private readonly HashSet<string> _items =
        [.. history.Forgotten.Items, .. history.Writes.Select(write => write.Item).OfType<string>()];

    // Only for the items that are stale somewhere.
    private readonly Dictionary<string, Lag> _lags = [];

    /// <summary>Call just before a replica gains a write.</summary>
    public void Gain(int replica, WriteRecord write)
    {
        if (!write.IsCounted)
            Add(write);
        if (write.Item is { } item && observer.IsMember(replica) && !history.At(replica).Has(write))
            Change(item, replica, -1);
    }

    /// <summary>Call when holdings or members change wholesale. What no member has is not missed.</summary>
    public void Recount()
    {
        _lags.Clear();
        observer.Staleness.StaleCopies = 0;
        CountCopies();
        List<int> members = [.. observer.Groups.SelectMany(group => group)];
        foreach (var wiped in members.Exists(history.HasForgotten) ? members.Where(member => !history.HasForgotten(member)) : [])
        {
            foreach (var item in history.Forgotten.Items)
                Change(item, wiped, 1);
        }

        var holdings = members.ConvertAll(history.At);
        var everywhere = holdings.Select(holding => holding.Commits).DefaultIfEmpty().Min();
        foreach (var write in history.Writes)
        {
            write.IsCounted = write.Number > 0 && write.Number <= everywhere;
            if (!write.IsCounted && holdings.Exists(holding => holding.Has(write)))
                Add(write);
        }
    }

    private void Add(WriteRecord write)
    {
        write.IsCounted = true;
        if (write.Item is not { } item)
            return;
        _items.Add(item);
        CountCopies();
        for (var replica = 0; replica < observer.Run.Roster.Count; replica++)
        {
            if (observer.IsMember(replica) && !history.At(replica).Has(write))
                Change(item, replica, 1);
        }
    }

    private void CountCopies() => observer.Staleness.Copies = (long)observer.MemberCount * Math.Max(_items.Count, itemCount);

    private void Change(string item, int replica, int missed)
    {
        if (!_lags.TryGetValue(item, out var lag))
            _lags[item] = lag = new(new int[observer.Run.Roster.Count]);
        var before = lag.Missed[replica];
        lag.Missed[replica] += missed;
        var more = Math.Sign(lag.Missed[replica]) - Math.Sign(before);
        lag.StaleReplicas += more;
        observer.Staleness.StaleCopies += more;
        if (lag.StaleReplicas == 0)
            _lags.Remove(item);
    }

    private sealed record Lag(int[] Missed)
    {
        public int StaleReplicas { get; set; }
    }
}
