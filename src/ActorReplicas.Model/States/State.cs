using System.Numerics;
using System.Runtime.Intrinsics;

namespace ActorReplicas.Model.States;

/// <summary>
/// How the replicas of one item relate: a bit matrix whose row <c>a</c> is the set of replicas that <c>a</c> covers, which
/// means that it holds their version or a successor. Replicas that cover each other are identical; those where neither
/// does are in conflict. Each row is one lane of a vector, so a rule applies to all replicas at once.
/// </summary>
internal readonly record struct State(int Replicas, Vector256<ushort> Rows)
{
    /// <summary>The largest square matrix that packs into 128 bits.</summary>
    public const int MaxReplicas = 11;

    /// <summary>Lane <c>a</c> holds the set of <c>a</c> alone.</summary>
    public static Vector256<ushort> Diagonal =>
        Vector256.Create((ushort)1, 2, 4, 8, 16, 32, 64, 128, 256, 512, 1024, 0, 0, 0, 0, 0);

    public int Everyone => (1 << Replicas) - 1;

    /// <summary>Lane <c>a</c> holds the set of replicas that cover <c>a</c>.</summary>
    public Vector256<ushort> Columns
    {
        get
        {
            var columns = Vector256<ushort>.Zero;
            for (var a = 0; a < Replicas; a++)
                columns |= Lanes.Of(Rows[a]) & Lanes.All(1 << a);
            return columns;
        }
    }

    public static State Converged(int replicas)
    {
        var everyone = (1 << replicas) - 1;
        return new(replicas, Lanes.Of(everyone) & Lanes.All(everyone));
    }

    public static State Diverged(int replicas) => new(replicas, Converged(replicas).Rows & Diagonal);

    public static State Unpack(int replicas, UInt128 packed)
    {
        var rows = Vector256<ushort>.Zero;
        for (var a = replicas - 1; a >= 0; a--, packed >>= MaxReplicas)
            rows |= Lanes.Of(1 << a) & Lanes.All((int)packed & ((1 << MaxReplicas) - 1));
        return new(replicas, rows);
    }

    public UInt128 Pack()
    {
        var packed = UInt128.Zero;
        for (var a = 0; a < Replicas; a++)
            packed = (packed << MaxReplicas) | Rows[a];
        return packed;
    }

    /// <summary>The same state with each replica <c>a</c> called <c>names[a]</c>.</summary>
    public State Rename(Vector256<ushort> names)
    {
        var renamed = Vector256<ushort>.Zero;
        var moved = Vector256<ushort>.Zero;
        for (var a = 0; a < Replicas; a++)
            renamed |= Lanes.Holding(Rows, a) & Lanes.All(1 << names[a]);
        for (var a = 0; a < Replicas; a++)
            moved |= Vector256.Equals(Vector256<ushort>.Indices, Lanes.All(names[a])) & Lanes.All(renamed[a]);
        return new(Replicas, moved);
    }

    public bool Covers(int a, int b) => (Rows[a] & (1 << b)) != 0;

    public bool InConflict(int a, int b) => !Covers(a, b) && !Covers(b, a);

    public int ConflictingPairs()
    {
        var related = Rows | Columns;
        var ends = 0;
        for (var a = 0; a < Replicas; a++)
            ends += Replicas - BitOperations.PopCount(related[a]);
        return ends / 2;
    }

    /// <summary>The replicas that hold the same version as <paramref name="a"/>.</summary>
    public int Holders(int a) => (int)Lanes.Like(Rows, a).ExtractMostSignificantBits();

    /// <summary>One replica for each distinct version: the first of its holders.</summary>
    public int FirstHolders()
    {
        var first = 0;
        for (var a = 0; a < Replicas; a++)
            first |= 1 << BitOperations.TrailingZeroCount(Holders(a));
        return first;
    }

    public State Update(int a) => NewVersion(holders: 1 << a, covered: Rows[a]);

    public State Sync(int a, int b)
    {
        if (Covers(a, b))
            return Copy(from: a, to: b);
        return Covers(b, a) ? Copy(from: b, to: a) : NewVersion(holders: (1 << a) | (1 << b), covered: Rows[a] | Rows[b]);
    }

    // Nobody else has seen a new version, so nobody else covers its holders.
    private State NewVersion(int holders, int covered) =>
        new(Replicas, Vector256.ConditionalSelect(Lanes.Of(holders), Lanes.All(covered), Rows & ~Lanes.All(holders)));

    private State Copy(int from, int to)
    {
        var column = Lanes.All(1 << to);
        var rows = (Rows & ~column) | (Lanes.Holding(Rows, from) & column);
        return new(Replicas, Vector256.ConditionalSelect(Lanes.Of(1 << to), Lanes.All(rows[from]), rows));
    }
}
