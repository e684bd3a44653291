using System.Runtime.InteropServices;
using ActorReplicas.Model.States;

namespace ActorReplicas.Model.Chains;

/// <summary>
/// Finds every permuted state that a rule can reach, breadth first. Batches of states are expanded in parallel while the
/// index is only read; new states are then numbered by one thread, in an order that no core count changes.
/// </summary>
internal sealed class Enumeration(int replicas, MoveRule rule)
{
    private const int BatchStates = 256;
    private const int BatchesAtOnce = 32;

    private readonly Dictionary<UInt128, int> _numbers = [];
    private readonly List<UInt128> _keys = [];
    private readonly List<Edge[]> _exits = [];

    /// <summary>The start gets the number 0. Moves that leave a permuted state as it is are left out.</summary>
    public Chain From(State start, IProgress<ModelProgress>? progress, CancellationToken cancellation)
    {
        Number(CanonicalForm.Of(start));
        var batches = Enumerable.Range(0, BatchesAtOnce).Select(_ => new Batch()).ToArray();
        while (_exits.Count < _keys.Count)
        {
            cancellation.ThrowIfCancellationRequested();
            var (first, end) = (_exits.Count, _keys.Count);
            var count = Math.Min(BatchesAtOnce, (end - first + BatchStates - 1) / BatchStates);
            Parallel.For(0, count, i => Expand(batches[i], first + (i * BatchStates), end));
            foreach (var batch in batches.AsSpan(0, count))
                Record(batch);
            progress?.Report(new ModelProgress(ModelStage.Enumerating, _exits.Count, _keys.Count));
        }

        return new Chain(replicas, _keys, _exits);
    }

    private void Expand(Batch batch, int first, int end)
    {
        batch.Exits.Clear();
        batch.Unnumbered.Clear();
        var moves = new List<Move>();
        foreach (var key in CollectionsMarshal.AsSpan(_keys)[first..Math.Min(first + BatchStates, end)])
        {
            moves.Clear();
            rule(State.Unpack(replicas, key), moves);
            moves.RemoveAll(move => move.Target == key);
            var exits = new Edge[moves.Count];
            for (var i = 0; i < exits.Length; i++)
            {
                if (_numbers.TryGetValue(moves[i].Target, out var target))
                    exits[i] = new Edge(target, moves[i].Kind, moves[i].Ways);
                else
                    batch.Unnumbered.Add((exits, i, moves[i]));
            }

            batch.Exits.Add(exits);
        }
    }

    private void Record(Batch batch)
    {
        _exits.AddRange(batch.Exits);
        foreach (var (exits, index, move) in batch.Unnumbered)
            exits[index] = new Edge(Number(move.Target), move.Kind, move.Ways);
    }

    private int Number(UInt128 key)
    {
        ref var number = ref CollectionsMarshal.GetValueRefOrAddDefault(_numbers, key, out var known);
        if (!known)
        {
            number = _keys.Count;
            _keys.Add(key);
        }

        return number;
    }

    private sealed class Batch
    {
        public List<Edge[]> Exits { get; } = [];

        public List<(Edge[] Exits, int Index, Move Move)> Unnumbered { get; } = [];
    }
}
