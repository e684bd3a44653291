using System.Numerics;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Protocols;

/// <summary>
/// The highest counter of each site, standing for that version and all the site's earlier ones. It is immutable, so a snapshot is
/// a reference. Counters are kept in blocks of neighbouring sites, and only blocks with a writer exist: few writers among many
/// sites cost little, and vectors with the same blocks are compared and merged with vector instructions.
/// </summary>
internal sealed class VersionVector : IEquatable<VersionVector>
{
    /// <summary>One cache line, and a whole number of vectors on any processor.</summary>
    public const int BlockLength = 16;

    public static readonly VersionVector Empty = new([], [], 0);

    private readonly int[] _blocks;
    private readonly int[] _counters;

    private VersionVector(int[] blocks, int[] counters, int size) => (_blocks, _counters, Size) = (blocks, counters, size);

    /// <summary>The number of sites with a counter.</summary>
    public int Size { get; }

    public IEnumerable<VersionId> Entries => Enumerable.Range(0, _counters.Length)
        .Where(index => _counters[index] != 0)
        .Select(index => new VersionId(SiteAt(_blocks, index), _counters[index]));

    public int this[int site] => IndexOf(_blocks, site) is >= 0 and var index ? _counters[index] : 0;

    public static int SiteAt(int[] blocks, int index) => (blocks[index / BlockLength] * BlockLength) + (index % BlockLength);

    public static VersionVector Of(IEnumerable<VersionId> versions)
    {
        var all = versions.Where(version => version.Counter > 0).ToList();
        int[] blocks = [.. all.Select(version => version.Site / BlockLength).Distinct().Order()];
        var counters = new int[blocks.Length * BlockLength];
        foreach (var version in all)
            counters[IndexOf(blocks, version.Site)] = Math.Max(counters[IndexOf(blocks, version.Site)], version.Counter);
        return new(blocks, counters, counters.Length - counters.AsSpan().Count(0));
    }

    public bool Contains(VersionId version) => this[version.Site] >= version.Counter;

    public VersionVector With(VersionId version)
    {
        var before = this[version.Site];
        if (before >= version.Counter)
            return this;
        var blocks = IndexOf(_blocks, version.Site) >= 0 ? _blocks : UnionOf(_blocks, [version.Site / BlockLength]);
        var counters = blocks == _blocks ? [.. _counters] : LaidOut(blocks);
        counters[IndexOf(blocks, version.Site)] = version.Counter;
        return new(blocks, counters, Size + (before == 0 ? 1 : 0));
    }

    public bool Covers(VersionVector other)
    {
        if (ReferenceEquals(this, other) || other.Size == 0)
            return true;
        if (other.Size > Size)
            return false;
        var blocks = UnionOf(_blocks, other._blocks);
        return !Exceeds(other.LaidOut(blocks), LaidOut(blocks));
    }

    /// <summary>Returns one of the two when it covers the other, so that replicas in step share one object.</summary>
    public VersionVector Union(VersionVector other)
    {
        if (ReferenceEquals(this, other) || Size == 0)
            return other;
        var blocks = UnionOf(_blocks, other._blocks);
        var (mine, theirs) = (LaidOut(blocks), other.LaidOut(blocks));
        if (!Exceeds(mine, theirs))
            return other;
        if (!Exceeds(theirs, mine))
            return this;

        var (union, zeros) = (GC.AllocateUninitializedArray<int>(mine.Length), Vector<int>.Zero);
        for (var i = 0; i < union.Length; i += Vector<int>.Count)
        {
            var greater = Vector.Max(new Vector<int>(mine, i), new Vector<int>(theirs, i));
            greater.CopyTo(union, i);
            zeros -= Vector.Equals(greater, Vector<int>.Zero);
        }

        return new(blocks, union, union.Length - Vector.Sum(zeros));
    }

    /// <summary>Walks, in site order, the sites at which this vector is ahead of the other.</summary>
    public VectorLead LeadOver(VersionVector other)
    {
        var blocks = UnionOf(_blocks, other._blocks);
        return ReferenceEquals(this, other) ? new([], [], []) : new(blocks, LaidOut(blocks), other.LaidOut(blocks));
    }

    public bool Equals(VersionVector? other) => ReferenceEquals(this, other)
        || (other is not null && _blocks.AsSpan().SequenceEqual(other._blocks) && _counters.AsSpan().SequenceEqual(other._counters));

    public override bool Equals(object? obj) => Equals(obj as VersionVector);

    public override int GetHashCode() => (int)MixedInto(0);

    public ulong MixedInto(ulong hash)
    {
        for (var index = 0; index < _counters.Length; index++)
        {
            if (_counters[index] != 0)
                hash = StableHash.Mix(hash, new VersionId(SiteAt(_blocks, index), _counters[index]).Packed);
        }

        return hash;
    }

    public long CounterSum()
    {
        var sum = 0L;
        foreach (var counter in _counters)
            sum += counter;
        return sum;
    }

    public string Describe(Func<int, string> siteName) => $"{{{string.Join(' ', Entries.Select(entry => entry.Describe(siteName)))}}}";

    public JArray ToJson() => VersionJson.Write(Entries);

    public static VersionVector FromJson(JToken? json) => Of(VersionJson.ReadAll(json));

    private static bool Exceeds(int[] these, int[] those)
    {
        for (var i = 0; i < these.Length; i += Vector<int>.Count)
        {
            if (Vector.GreaterThanAny(new Vector<int>(these, i), new Vector<int>(those, i)))
                return true;
        }

        return false;
    }

    private static int IndexOf(int[] blocks, int site)
    {
        // Once most sites have written, a block stands at its own number.
        var block = (int)((uint)site / BlockLength);
        var position = block < blocks.Length && blocks[block] == block ? block : blocks is [var only] ? only == block ? 0 : -1 : blocks.AsSpan().BinarySearch(block);
        return position < 0 ? -1 : (position * BlockLength) + (site - (block * BlockLength));
    }

    private static int[] UnionOf(int[] these, int[] those)
    {
        if (these == those || these.Length == 0 || these.AsSpan().SequenceEqual(those))
            return those;
        var (union, count) = (new int[these.Length + those.Length], 0);
        for (int i = 0, j = 0; i < these.Length || j < those.Length; count++)
        {
            union[count] = Math.Min(i < these.Length ? these[i] : int.MaxValue, j < those.Length ? those[j] : int.MaxValue);
            i += i < these.Length && these[i] == union[count] ? 1 : 0;
            j += j < those.Length && those[j] == union[count] ? 1 : 0;
        }

        return count == these.Length ? these : count == those.Length ? those : union[..count];
    }

    /// <summary>The counters, spread over blocks that include this vector's own.</summary>
    private int[] LaidOut(int[] blocks)
    {
        if (blocks.Length == _blocks.Length)
            return _counters;
        var counters = new int[blocks.Length * BlockLength];
        for (int from = 0, to = 0; from < _blocks.Length; to++)
        {
            if (blocks[to] == _blocks[from])
                _counters.AsSpan(from++ * BlockLength, BlockLength).CopyTo(counters.AsSpan(to * BlockLength));
        }

        return counters;
    }
}
