using System.Collections.Immutable;

namespace ActorReplicas.Emulator.Observing;

/// <summary>Knows how far the updates of one item, or one log, have come.</summary>
internal interface IHoldings
{
    /// <summary>Whether a replica has a site's update with this counter, or a successor.</summary>
    bool Has(int replica, int site, long counter);
}

/// <summary>
/// The updates of one item, or one log, that have not yet reached everyone. Whoever has a site's update has its earlier ones, so
/// each site's updates form a lane, and each replica has a place in it.
/// </summary>
internal sealed class Spreading(SpreadMeter meter, IHoldings holdings)
{
    private Lane? _newest;

    public bool IsEmpty => _newest is null;

    /// <summary>Reads what <see cref="Advance"/> will need, to bring it into the processor's cache.</summary>
    public int Prefetch(int replica) => _newest is { } lane ? lane.Reached[replica] + lane[lane.Done].Author : 0;

    public void Add(int author, int site, long counter)
    {
        var observer = meter.Observer;
        var connected = observer.Groups[observer.GroupOf[author]];
        var lane = _newest;
        while (lane is not null && lane.Site != site)
            lane = lane.Older;
        lane ??= _newest = new Lane(site, connected, observer.Run.Roster.Count) { Older = _newest };
        lane.Add(new(meter.Begin(author, connected), counter, observer.Now, author, observer.Round));
        Advance(author);
    }

    /// <summary>Call when a replica has gained something, or with null when any may have, or one has retired.</summary>
    public void Advance(int? replica)
    {
        for (ref var link = ref _newest; link is { } lane;)
        {
            if (replica is { } gainer)
            {
                MoveOn(lane, gainer);
            }
            else
            {
                foreach (var member in lane.Connected)
                    MoveOn(lane, member);
            }

            if ((replica is null || lane.Connected[lane.Watched] == replica) && IsDone(lane))
                link = lane.Older;
            else
                link = ref lane.Older;
        }
    }

    /// <summary>Takes the delay of each update that the replica has for the first time.</summary>
    private void MoveOn(Lane lane, int replica)
    {
        var observer = meter.Observer;
        var first = Math.Max(lane.Reached[replica], lane.Done);
        if (!observer.IsMember(replica))
        {
            Excuse(lane, replica, first);
            return;
        }

        var place = first;
        for (; place < lane.End && holdings.Has(replica, lane.Site, lane[place].Counter); place++)
        {
            ref readonly var update = ref lane[place];
            if (update.Number < observer.Sink?.FollowedUpdates)
                observer.Sink.Reach((int)update.Number, observer.Now);
            if (replica != update.Author)
                meter.Reach(replica, update.MadeAt);
        }

        if (place > first)
            lane.Reached[replica] = place;
    }

    private void Excuse(Lane lane, int retired, int first)
    {
        for (var place = first; place < lane.End; place++)
        {
            if (retired != lane[place].Author)
                meter.Excuse(retired);
        }

        lane.Reached[retired] = int.MaxValue;
    }

    /// <summary>
    /// The oldest update is watched at one replica that lacks it. One that was restored may have had it and lost it.
    /// </summary>
    private bool IsDone(Lane lane)
    {
        for (; lane.Done < lane.End; lane.PassOldest())
        {
            var update = lane[lane.Done];
            for (; lane.Watched < lane.Connected.Length; lane.Watched++)
            {
                var replica = lane.Connected[lane.Watched];
                if (meter.Observer.IsMember(replica) && !holdings.Has(replica, lane.Site, update.Counter))
                    return false;
                if (lane.Reached[replica] <= lane.Done)
                    MoveOn(lane, replica);
            }

            meter.ReachAll(update.MadeAt, update.Round);
        }

        return true;
    }

    private readonly record struct Update(long Number, long Counter, TimeSpan MadeAt, int Author, int Round);

    /// <summary>Places count from the lane's first update. A ring keeps those from <see cref="Done"/> on.</summary>
    /// <param name="site">Whose updates they are.</param>
    /// <param name="connected">The replicas that they should reach.</param>
    /// <param name="replicas">How many there are in all.</param>
    private sealed class Lane(int site, ImmutableArray<int> connected, int replicas)
    {
        /// <summary>For each replica, the place of the first update that it has never had.</summary>
        public PerReplica<int> Reached = new(replicas, 0);

        public Lane? Older;

        private Update[] _ring = new Update[1];

        public int Site => site;

        public ImmutableArray<int> Connected => connected;

        /// <summary>How many updates have reached everyone.</summary>
        public int Done { get; private set; }

        public int End { get; private set; }

        public int Watched { get; set; }

        public ref Update this[int place] => ref _ring[place & (_ring.Length - 1)];

        public void Add(Update update)
        {
            // Two copies of the ring, end to end, have every update at its place in a ring of twice the length.
            if (End - Done == _ring.Length)
                _ring = [.. _ring, .. _ring];
            this[End++] = update;
        }

        public void PassOldest() => (Done, Watched) = (Done + 1, 0);
    }
}
