using System.Collections.Immutable;
using System.Runtime.InteropServices;

namespace ActorReplicas.Emulator.Observing;

/// <summary>
/// The updates of one item, or one log, that have not yet reached everyone. Whoever has a site's update has its earlier ones, so
/// each site's updates form a lane, and each replica has a place in it.
/// </summary>
/// <param name="meter">Takes the results.</param>
/// <param name="has">Whether a replica has a site's update with this counter, or a successor.</param>
internal sealed class Spreading(SpreadMeter meter, Func<int, int, long, bool> has)
{
    private readonly List<Lane> _lanes = new(capacity: 1);

    public bool IsEmpty => _lanes.Count == 0;

    public void Add(int author, int site, long counter)
    {
        var observer = meter.Observer;
        var connected = observer.Groups[observer.GroupOf[author]];
        var lane = _lanes.Find(lane => lane.Site == site);
        if (lane is null)
            _lanes.Add(lane = new Lane(site, connected, new int[observer.Run.Roster.Count]));
        lane.Updates.Add(new(meter.Begin(author, connected), author, counter, observer.Now, observer.Round));
        Advance(author);
    }

    /// <summary>Call when a replica has gained something, or with null when any may have, or one has retired.</summary>
    public void Advance(int? replica)
    {
        for (var i = _lanes.Count - 1; i >= 0; i--)
        {
            var lane = _lanes[i];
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
                _lanes.RemoveAt(i);
        }
    }

    /// <summary>Takes the delay of each update that the replica has for the first time.</summary>
    private void MoveOn(Lane lane, int replica)
    {
        ref var reached = ref lane.Reached[replica];
        var isRetired = !meter.Observer.IsMember(replica);
        for (reached = Math.Max(reached, lane.Done); reached < lane.End; reached++)
        {
            ref readonly var update = ref lane[reached];
            if (!isRetired && !has(replica, lane.Site, update.Counter))
                return;
            if (!isRetired && update.Number < meter.Observer.Sink?.FollowedUpdates)
                meter.Observer.Sink.Reach((int)update.Number, meter.Observer.Now);
            if (replica != update.Author && isRetired)
                meter.Excuse(replica);
            else if (replica != update.Author)
                meter.Reach(replica, update.MadeAt);
        }

        if (isRetired)
            reached = int.MaxValue;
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
                if (meter.Observer.IsMember(replica) && !has(replica, lane.Site, update.Counter))
                    return false;
                if (lane.Reached[replica] <= lane.Done)
                    MoveOn(lane, replica);
            }

            meter.ReachAll(update.MadeAt, update.Round);
        }

        return true;
    }

    private readonly record struct Update(long Number, int Author, long Counter, TimeSpan MadeAt, int Round);

    /// <summary>Places count from the lane's first update, though the list keeps only the later ones.</summary>
    /// <param name="Site">Whose updates they are.</param>
    /// <param name="Connected">The replicas that they should reach.</param>
    /// <param name="Reached">For each replica, the place of the first update that it has never had.</param>
    private sealed record Lane(int Site, ImmutableArray<int> Connected, int[] Reached)
    {
        private int _dropped;

        public List<Update> Updates { get; } = new(capacity: 1);

        /// <summary>How many updates have reached everyone.</summary>
        public int Done { get; private set; }

        public int End => _dropped + Updates.Count;

        public int Watched { get; set; }

        public ref readonly Update this[int place] => ref CollectionsMarshal.AsSpan(Updates)[place - _dropped];

        public void PassOldest()
        {
            Done++;
            Watched = 0;
            if (2 * (Done - _dropped) < Updates.Count)
                return;
            Updates.RemoveRange(0, Done - _dropped);
            _dropped = Done;
        }
    }
}
