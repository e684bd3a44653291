using System.Collections.Immutable;
using ActorReplicas.Emulator.Settings;

namespace ActorReplicas.Emulator.Observing;

/// <summary>
/// Measures how long updates take to reach each replica that is connected to their writer, and to reach them all.
/// </summary>
internal sealed class SpreadMeter(Observer observer)
{
    private readonly Roster _roster = observer.Run.Roster;
    private readonly Delays _all = new();
    private readonly Delays[] _byGroup = [.. observer.Run.Roster.Groups.Select(_ => new Delays())];
    private readonly Dictionary<ImmutableArray<int>, KeyValuePair<int, int>[]> _groupSizes = [];
    private long _begun;
    private long _arrived;
    private long _arrivedInRounds;
    private long _rounds;
    private double _seconds;

    public Observer Observer { get; } = observer;

    /// <summary>An update should reach these replicas, its author among them. Returns how many updates came before it.</summary>
    public long Begin(int author, ImmutableArray<int> connected)
    {
        _all.Expected += connected.Length;
        if (_byGroup.Length > 0)
        {
            if (!_groupSizes.TryGetValue(connected, out var sizes))
                _groupSizes[connected] = sizes = [.. connected.CountBy(_roster.GroupOf)];
            foreach (var (group, size) in sizes)
                _byGroup[group].Expected += size;
        }

        Excuse(author);
        return _begun++;
    }

    /// <summary>One update need not reach this replica after all.</summary>
    public void Excuse(int replica)
    {
        _all.Expected--;
        if (_byGroup.Length > 0)
            _byGroup[_roster.GroupOf(replica)].Expected--;
    }

    public void Reach(int replica, TimeSpan madeAt)
    {
        var delay = Observer.Now - madeAt;
        _all.Add(delay);
        if (_byGroup.Length > 0)
            _byGroup[_roster.GroupOf(replica)].Add(delay);
    }

    public void ReachAll(TimeSpan madeAt, int madeInRound)
    {
        _arrived++;
        _seconds += (Observer.Now - madeAt).TotalSeconds;
        if (madeInRound == 0)
            return;
        _arrivedInRounds++;
        _rounds += Observer.Round - madeInRound + 1;
    }

    public void AddTo(Metrics metrics)
    {
        metrics.SetRatio(Metric.ConvergenceRounds, _rounds, _arrivedInRounds);
        metrics.SetRatio(Metric.ConvergenceSeconds, _seconds, _arrived);
        metrics[Metric.UnconvergedUpdates] = _begun - _arrived;
        foreach (var (metric, seconds) in _all.Percentiles())
            metrics[metric] = seconds;
        foreach (var (group, delays) in _roster.Groups.Zip(_byGroup))
        {
            foreach (var (metric, seconds) in delays.Percentiles())
                metrics[Metric.OfGroup(group.Name, metric)] = seconds;
        }
    }
}
