using System.Numerics;
using ActorReplicas.Model.States;

namespace ActorReplicas.Model.Chains;

/// <summary>The transition diagram of permuted states, for any ratio, stored by the edges into each state. Immutable.</summary>
internal sealed class Chain
{
    private readonly UInt128[] _keys;
    private readonly Summary[] _summaries;
    private readonly int[] _firstEntry;
    private readonly Edge[] _entries;

    public Chain(int replicas, List<UInt128> keys, List<Edge[]> exits, CancellationToken cancellation)
    {
        Replicas = replicas;
        _keys = [.. keys];
        _summaries = new Summary[Count];
        Parallel.For(0, Count, state => _summaries[state] = Summarise(this[state], exits[state]));

        _firstEntry = new int[Count + 1];
        foreach (var edges in exits)
        {
            foreach (var edge in edges)
                _firstEntry[edge.State + 1]++;
        }

        for (var state = 0; state < Count; state++)
            _firstEntry[state + 1] += _firstEntry[state];

        _entries = new Edge[_firstEntry[Count]];
        var next = _firstEntry[..Count];
        for (var source = 0; source < Count; source++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (var edge in exits[source])
                _entries[next[edge.State]++] = new Edge(source, edge.Label);
        }
    }

    public int Replicas { get; }

    public int Count => _keys.Length;

    public State this[int state] => State.Unpack(Replicas, _keys[state]);

    public int NumberOf(State state) => Array.IndexOf(_keys, CanonicalForm.Of(state));

    /// <summary>The edges into a state from other states, each naming its source.</summary>
    public ReadOnlySpan<Edge> Entries(int state) => _entries.AsSpan(_firstEntry[state].._firstEntry[state + 1]);

    /// <summary>The chance that the next event leaves a state. One minus the chance of staying would lose digits.</summary>
    public double ExitChance(int state, EventMix mix) =>
        (_summaries[state].LeavingUpdates * mix.PerReplica) + (_summaries[state].LeavingSyncs * mix.PerPair);

    public int ConflictingPairs(int state) => _summaries[state].ConflictingPairs;

    public int Versions(int state) => _summaries[state].Versions;

    private static Summary Summarise(State state, Edge[] exits)
    {
        var updates = 0;
        var syncs = 0;
        foreach (var edge in exits)
            (edge.Kind == EventKind.Update ? ref updates : ref syncs) += edge.Ways;
        var versions = BitOperations.PopCount((uint)state.FirstHolders());
        return new Summary((byte)updates, (byte)syncs, (byte)state.ConflictingPairs(), (byte)versions);
    }

    private readonly record struct Summary(byte LeavingUpdates, byte LeavingSyncs, byte ConflictingPairs, byte Versions);
}
