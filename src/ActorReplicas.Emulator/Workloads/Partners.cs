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
    public int For(int replica) => _topology.Neighbour(
        replica, Choose(replica, _topology.Degree(replica), prefersUnseen ? index => _topology.Neighbour(replica, index) : null));

    /// <summary>The place of the choice among those in contact.</summary>
    public int Among(int replica, List<int> near) => Choose(replica, near.Count, prefersUnseen ? index => near[index] : null);

    private int Choose(int replica, int count, Func<int, int>? candidate)
    {
        var first = Random.Below(count);
        if (candidate is null)
            return first;

        var chosen = Enumerable.Range(first, count).Select(index => index % count)
            .MinBy(index => _lastTried.GetValueOrDefault(Topology.LinkOf(replica, candidate(index))));
        _lastTried[Topology.LinkOf(replica, candidate(chosen))] = ++_tries;
        return chosen;
    }
}
