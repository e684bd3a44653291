using System.Collections.Immutable;

namespace ActorReplicas.Emulator.Observing;

/// <summary>Averages how long updates take to reach every replica of their group.</summary>
internal sealed class SpreadMeter(Observer observer)
{
    private long _begun;
    private long _arrived;
    private long _arrivedInRounds;
    private long _rounds;
    private double _seconds;

    public Observer Observer { get; } = observer;

    /// <summary>Returns how many updates came before this one.</summary>
    public long Begin() => _begun++;

    public void Arrive(TimeSpan madeAt, int madeInRound)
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
    }
}

/// <summary>
/// The updates of one item, or one log, that have not yet reached everyone. Whoever has a site's update has its earlier ones, so
/// only each site's oldest is watched, and at just one replica that lacks it. That makes the whole cost one look for each
/// replica.
/// </summary>
/// <param name="meter">Takes the results.</param>
/// <param name="has">Whether a replica has a site's update with this counter, or a successor.</param>
internal sealed class Spreading(SpreadMeter meter, Func<int, int, long, bool> has)
{
    private readonly List<Lane> _lanes = [];
    private List<(int Number, int Site, long Counter, List<int> Lacking)>? _followed;

    public bool IsEmpty => _lanes.Count == 0;

    public void Add(int author, int site, long counter)
    {
        var number = meter.Begin();
        var lane = _lanes.Find(lane => lane.Site == site);
        if (lane is null)
            _lanes.Add(lane = new Lane(site, meter.Observer.Groups[meter.Observer.GroupOf[author]]));
        if (number < meter.Observer.Sink?.FollowedUpdates)
            (_followed ??= []).Add(((int)number, site, counter, [.. lane.Group]));
        lane.Updates.Enqueue((counter, meter.Observer.Now, meter.Observer.Round));
        Advance(author);
    }

    /// <summary>Call when a replica has gained something, or with null when any may have.</summary>
    public void Advance(int? replica)
    {
        if (_followed is not null)
            Follow(replica);
        for (var i = _lanes.Count - 1; i >= 0; i--)
        {
            var lane = _lanes[i];
            if ((replica is null || lane.Group[lane.Watched] == replica) && IsDone(lane))
                _lanes.RemoveAt(i);
        }
    }

    private void Follow(int? replica)
    {
        foreach (var (number, site, counter, lacking) in _followed!)
        {
            for (var reached = lacking.RemoveAll(one =>
                one == (replica ?? one) && has(one, site, counter)); reached > 0; reached--)
                meter.Observer.Sink?.Reach(number, meter.Observer.Now);
        }
    }

    private bool IsDone(Lane lane)
    {
        for (; lane.Updates.TryPeek(out var update); lane.Updates.Dequeue(), lane.Watched = 0)
        {
            for (; lane.Watched < lane.Group.Length; lane.Watched++)
            {
                var replica = lane.Group[lane.Watched];
                if (meter.Observer.IsMember(replica) && !has(replica, lane.Site, update.Counter))
                    return false;
            }

            meter.Arrive(update.MadeAt, update.Round);
        }

        return true;
    }

    private sealed record Lane(int Site, ImmutableArray<int> Group)
    {
        public Queue<(long Counter, TimeSpan MadeAt, int Round)> Updates { get; } = new();

        public int Watched { get; set; }
    }
}
