using System.Numerics;
using System.Runtime.Intrinsics;

namespace ActorReplicas.Model.States;

/// <summary>
/// The classes of replicas that can swap names without changing a state: those that are identical, and those in conflict
/// that relate alike to all others. Whatever happens to one of a class stands for the same happening to any other.
/// </summary>
internal readonly struct Twins
{
    public Twins(in State state, Vector256<ushort> columns)
    {
        var below = state.Rows & ~State.Diagonal;
        var above = columns & ~State.Diagonal;
        var sets = Vector256<ushort>.Zero;
        for (var a = 0; a < state.Replicas; a++)
            sets |= (Lanes.Like(state.Rows, a) | (Lanes.Like(below, a) & Lanes.Like(above, a))) & Lanes.All(1 << a);
        Sets = sets;
        Places = Lanes.Sizes(sets & (State.Diagonal - Vector256<ushort>.One));
    }

    /// <summary>Lane <c>a</c> holds the class of <c>a</c>, itself included.</summary>
    public Vector256<ushort> Sets { get; }

    /// <summary>How many of its class come before each replica. The one at place 0 speaks for the class.</summary>
    public Vector256<ushort> Places { get; }

    public int Count(int a) => BitOperations.PopCount(Sets[a]);
}
