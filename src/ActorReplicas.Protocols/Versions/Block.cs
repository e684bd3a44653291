using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace ActorReplicas.Protocols;

/// <summary>
/// The counters of sixteen neighbouring sites: one cache line, compared and merged with vector instructions. Immutable.
/// </summary>
internal sealed class Block
{
    public const int Length = 16;

    private readonly Counters _counters;

    private Block(int number, Vector512<int> counters)
    {
        Number = number;
        counters.CopyTo(_counters);
        Size = BitOperations.PopCount(Vector512.GreaterThan(counters, Vector512<int>.Zero).ExtractMostSignificantBits());
    }

    /// <summary>Stands for any block that a vector lacks.</summary>
    public static readonly Block Zero = new(int.MaxValue, Vector512<int>.Zero);

    public int Number { get; }

    /// <summary>The number of its sites with a counter.</summary>
    public int Size { get; }

    public IEnumerable<VersionId> Entries => Enumerable.Range(Number * Length, Length)
        .Select(site => new VersionId(site, this[site]))
        .Where(entry => entry.Counter > 0);

    private Vector512<int> All => Vector512.Create<int>(_counters);

    public int this[int site] => _counters[site & (Length - 1)];

    public static int NumberOf(int site) => (int)((uint)site / Length);

    /// <summary>The versions must all be of this block's sites.</summary>
    public Block With(params ReadOnlySpan<VersionId> versions)
    {
        var counters = _counters;
        foreach (var (site, counter) in versions)
            counters[site & (Length - 1)] = Math.Max(counter, counters[site & (Length - 1)]);
        return new(NumberOf(versions[0].Site), Vector512.Create<int>(counters));
    }

    /// <summary>A bit for each site at which this block is ahead of the other.</summary>
    public uint LeadOver(Block other) => (uint)Vector512.GreaterThan(All, other.All).ExtractMostSignificantBits();

    /// <summary>The entry of the lowest site among such bits.</summary>
    public VersionId FirstOf(uint sites)
    {
        var site = (Number * Length) + BitOperations.TrailingZeroCount(sites);
        return new(site, this[site]);
    }

    /// <summary>One of the two if it covers the other, which keeps blocks shared.</summary>
    public Block Union(Block other) =>
        LeadOver(other) == 0 ? other : other.LeadOver(this) == 0 ? this : new(Number, Vector512.Max(All, other.All));

    [InlineArray(Length)]
    private struct Counters
    {
        private int _first;
    }
}
