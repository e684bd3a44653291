using System.Numerics;
using System.Runtime.Intrinsics;

namespace ActorReplicas.Model.States;

/// <summary>
/// Gives two states the same key exactly when they differ only in the names of their replicas, by individualisation and
/// refinement. Replicas are ranked by what they cover and what covers them; where that leaves a tie between replicas that are
/// not twins, every way to break it is tried and the smallest matrix wins. The key is that whole matrix, so nothing is lost.
/// </summary>
internal struct CanonicalForm
{
    private const int HashBits = 12;

    private readonly State _state;
    private readonly Vector256<ushort> _columns;
    private readonly Vector256<ushort> _degrees;
    private readonly Twins _twins;
    private UInt128 _smallest = UInt128.MaxValue;
    private int _waysToSmallest;

    private CanonicalForm(in State state)
    {
        _state = state;
        _columns = state.Columns;
        _degrees = (Lanes.Sizes(state.Rows) << 8) | (Lanes.Sizes(_columns) << 4);
        _twins = new Twins(state, _columns);
        Search(ranks: Vector256<ushort>.Zero);
    }

    /// <summary>The packed matrix that stands for every renaming of a state.</summary>
    public static UInt128 Of(in State state) => new CanonicalForm(state)._smallest;

    /// <summary>How many renamings leave a state as it is.</summary>
    public static long Symmetries(in State state)
    {
        var form = new CanonicalForm(state);
        long symmetries = form._waysToSmallest;
        for (var a = 0; a < state.Replicas; a++)
            symmetries *= form._twins.Places[a] + 1;
        return symmetries;
    }

    // A replica's rank is the number of replicas before it, so tied replicas share the first of their places.
    private void Search(Vector256<ushort> ranks)
    {
        while (true)
        {
            var (refined, ties) = Rank((ranks << HashBits) | HashNeighbours(ranks));
            var undecided = (int)(~Vector256.Equals(ties, _twins.Sets)).ExtractMostSignificantBits() & _state.Everyone;
            if (undecided == 0)
            {
                Offer(_state.Rename(refined + _twins.Places).Pack());
                return;
            }

            if (refined == ranks)
            {
                BreakTie(ranks, ties[Lowest(ranks, undecided)]);
                return;
            }

            ranks = refined;
        }
    }

    private void BreakTie(Vector256<ushort> ranks, int tied)
    {
        for (var a = 0; a < _state.Replicas; a++)
        {
            if ((tied & (1 << a)) != 0 && _twins.Places[a] == 0)
                Search(ranks + (Lanes.Of(tied & ~_twins.Sets[a]) & Lanes.All(_twins.Count(a))));
        }
    }

    private void Offer(UInt128 packed)
    {
        if (packed < _smallest)
        {
            _smallest = packed;
            _waysToSmallest = 0;
        }

        if (packed == _smallest)
            _waysToSmallest++;
    }

    // A collision here only leaves a tie for the search to break; it cannot merge two states.
    private readonly Vector256<ushort> HashNeighbours(Vector256<ushort> ranks)
    {
        var scrambled = (_degrees | ranks) * 0x9E37;
        scrambled = (scrambled ^ (scrambled >>> 7)) * 0x85EB;
        var below = Vector256<ushort>.Zero;
        var above = Vector256<ushort>.Zero;
        for (var a = 0; a < _state.Replicas; a++)
        {
            var mark = Lanes.All(scrambled[a]);
            below += Lanes.Holding(_state.Rows, a) & mark;
            above += Lanes.Holding(_columns, a) & mark;
        }

        return (below + (above * 0xC2B3)) >>> (16 - HashBits);
    }

    private readonly (Vector256<ushort> Ranks, Vector256<ushort> Ties) Rank(Vector256<ushort> keys)
    {
        var ranks = Vector256<ushort>.Zero;
        var ties = Vector256<ushort>.Zero;
        for (var a = 0; a < _state.Replicas; a++)
        {
            var key = Lanes.All(keys[a]);
            ranks += Vector256.GreaterThan(keys, key) & Vector256<ushort>.One;
            ties |= Vector256.Equals(keys, key) & Lanes.All(1 << a);
        }

        return (ranks & Lanes.Of(_state.Everyone), ties);
    }

    private static int Lowest(Vector256<ushort> ranks, int among)
    {
        var lowest = BitOperations.TrailingZeroCount(among);
        for (; among != 0; among &= among - 1)
        {
            var a = BitOperations.TrailingZeroCount(among);
            if (ranks[a] < ranks[lowest])
                lowest = a;
        }

        return lowest;
    }
}
