using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ActorReplicas.Model.States;

/// <summary>Vectors with one 16-bit lane for each replica. A mask has all ones in the lanes that it selects.</summary>
internal static class Lanes
{
    /// <summary>The same value in every lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<ushort> All(int value) => Vector256.Create((ushort)value);

    /// <summary>The mask of the replicas in a set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<ushort> Of(int set) => ~Vector256.IsZero(All(set) & State.Diagonal);

    /// <summary>The mask of the lanes whose set holds a replica.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<ushort> Holding(Vector256<ushort> sets, int replica) =>
        Vector256.Equals(sets & All(1 << replica), All(1 << replica));

    /// <summary>The mask of the lanes that have the same value as a replica's.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<ushort> Like(Vector256<ushort> values, int replica) => Vector256.Equals(values, All(values[replica]));

    /// <summary>The size of the set in each lane, by adding up ever wider groups of bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<ushort> Sizes(Vector256<ushort> sets)
    {
        sets -= (sets >>> 1) & All(0x5555);
        sets = (sets & All(0x3333)) + ((sets >>> 2) & All(0x3333));
        return (((sets + (sets >>> 4)) & All(0x0F0F)) * 0x0101) >>> 8;
    }
}
