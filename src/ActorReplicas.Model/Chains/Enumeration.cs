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

    private readonly StateIndex _index = new();
    private readonly List<Edge[]> _exits = [];

    /// <summary>The start gets the number 0. Moves that leave a permuted state as it is are left out.</summary>
    public Chain From(State start, IProgress<ModelProgress>? progress, CancellationToken cancellation)
    {
        _index.FindOrAdd(CanonicalForm.Of(start));
        var batches = Enumerable.Range(0, BatchesAtOnce).Select(_ => new Batch()).ToArray();
        while (_exits.Count < _index.Keys.Count)
        {
            cancellation.ThrowIfCancellationRequested();
            var first = _exits.Count;
            var end = _index.Keys.Count;
            var count = Math.Min(BatchesAtOnce, (end - first + BatchStates - 1) / BatchStates);
            Parallel.For(0, count, i => Expand(batches[i], first + (i * BatchStates), end));
            foreach (var batch in batches.AsSpan(0, count))
                Record(batch);
            progress?.Report(new ModelProgress(ModelStage.Enumerating, _exits.Count, _index.Keys.Count));
        }

        return new Chain(replicas, _index.Keys, _exits, cancellation);
    }

    private void Expand(Batch batch, int first, int end)
    {
        batch.Exits.Clear();
        batch.Unnumbered.Clear();
        var moves = new List<Move>();
        var targets = new int[replicas + Moves.Pairs(replicas)];
        foreach (var key in CollectionsMarshal.AsSpan(_index.Keys)[first..Math.Min(first + BatchStates, end)])
        {
            moves.Clear();
            rule(State.Unpack(replicas, key), moves);
            moves.RemoveAll(move => move.Target == key);
            _index.Find(CollectionsMarshal.AsSpan(moves), targets);
            var exits = new Edge[moves.Count];
            for (var i = 0; i < exits.Length; i++)
            {
                if (targets[i] >= 0)
                    exits[i] = new Edge(targets[i], moves[i].Kind, moves[i].Ways);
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
            exits[index] = new Edge(_index.FindOrAdd(move.Target), move.Kind, move.Ways);
    }

    private sealed class Batch
    {
        public List<Edge[]> Exits { get; } = [];

        public List<(Edge[] Exits, int Index, Move Move)> Unnumbered { get; } = [];
    }
}
