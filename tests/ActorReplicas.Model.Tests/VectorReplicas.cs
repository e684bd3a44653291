using System.Runtime.Intrinsics;
using ActorReplicas.Model.States;

namespace ActorReplicas.Model.Tests;

/// <summary>The plain system that the model stands for: named replicas with version vectors.</summary>
internal sealed record VectorReplicas(int[][] Vectors)
{
    public static VectorReplicas Start(int replicas) => new([.. Enumerable.Range(0, replicas).Select(_ => new int[replicas])]);

    public int Count => Vectors.Length;

    /// <summary>Every event once: an update where both are equal, otherwise a sync.</summary>
    public IEnumerable<(int A, int B)> Events =>
        from a in Enumerable.Range(0, Count) from b in Enumerable.Range(a, Count - a) select (a, b);

    public bool Covers(int a, int b) => Vectors[a].Zip(Vectors[b]).All(counts => counts.First >= counts.Second);

    public bool InConflict(int a, int b) => !Covers(a, b) && !Covers(b, a);

    public VectorReplicas After(int a, int b)
    {
        var merged = Vectors[a].Zip(Vectors[b], Math.Max).ToArray();
        if (a == b || InConflict(a, b))
            merged[a]++;
        return new([.. Vectors.Select((vector, replica) => replica == a || replica == b ? merged : vector)]);
    }

    public VectorReplicas Shuffled(IEnumerable<int> order) => new([.. order.Select(replica => Vectors[replica])]);

    public State ToState()
    {
        var rows = new ushort[16];
        for (var a = 0; a < Count; a++)
            rows[a] = (ushort)Enumerable.Range(0, Count).Where(b => Covers(a, b)).Sum(b => 1 << b);
        return new State(Count, Vector256.Create(rows));
    }

    /// <summary>One example of each matrix of relations that can be reached, with no use of symmetry.</summary>
    public static List<VectorReplicas> Reachable(int replicas)
    {
        List<VectorReplicas> found = [Start(replicas)];
        HashSet<State> seen = [found[0].ToState()];
        for (var i = 0; i < found.Count; i++)
            found.AddRange(found[i].Events.Select(e => found[i].After(e.A, e.B)).Where(next => seen.Add(next.ToState())));
        return found;
    }
}
