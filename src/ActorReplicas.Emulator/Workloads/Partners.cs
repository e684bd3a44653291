using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Stepping;

namespace ActorReplicas.Emulator.Workloads;

/// <summary>Chooses whom a replica syncs with.</summary>
/// <param name="driver">The run's driver.</param>
/// <param name="prefersUnseen">
/// See <see cref="Workload.PrefersUnseen"/>. An attempt counts as seeing, or one dead neighbour would take every turn.
/// </param>
internal sealed class Partners(Driver driver, bool prefersUnseen)
{
    private readonly Topology _topology = driver.Run.Topology;
    private readonly Dictionary<(int, int), long> _lastTried = [];
    private long _tries;

    public SeededRandom Random { get; } = driver.Run.Random("partners");

    /// <summary>The replica must have a neighbour.</summary>
    public int For(int replica)
    {
        var degree = _topology.Degree(replica);
        var drawn = Random.Below(degree);
        return _topology.Neighbour(replica, prefersUnseen ? LongestUnseen(replica, drawn, degree, _topology.Neighbour) : drawn);
    }

    /// <summary>The place of the choice among those in contact.</summary>
    public int Among(int replica, List<int> near)
    {
        var drawn = Random.Below(near.Count);
        return prefersUnseen ? LongestUnseen(replica, drawn, near.Count, (_, index) => near[index]) : drawn;
    }

    private int LongestUnseen(int replica, int first, int count, Func<int, int, int> candidate)
    {
        var chosen = Enumerable.Range(first, count).Select(index => index % count)
            .MinBy(index => _lastTried.GetValueOrDefault(Topology.LinkOf(replica, candidate(replica, index))));
        _lastTried[Topology.LinkOf(replica, candidate(replica, chosen))] = ++_tries;
        return chosen;
    }
}
