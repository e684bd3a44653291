using Newtonsoft.Json.Linq;

namespace ActorReplicas.Protocols;

/// <summary>
/// The highest counter of each site, standing for that version and all the site's earlier ones. It is immutable, so a snapshot is
/// a reference. It has blocks only for sites that have written, and shares them with the vectors that it was merged from, so
/// comparing or merging two costs little more than their differences.
/// </summary>
internal sealed class VersionVector : IEquatable<VersionVector>
{
    public static readonly VersionVector Empty = new([], 0);

    private readonly Block[] _blocks;

    private VersionVector(Block[] blocks, int size)
    {
        _blocks = blocks;
        Size = size;
    }

    /// <summary>The number of sites with a counter.</summary>
    public int Size { get; }

    public IEnumerable<VersionId> Entries => _blocks.SelectMany(block => block.Entries);

    public int this[int site] => IndexOf(Block.NumberOf(site)) is >= 0 and var index ? _blocks[index][site] : 0;

    public static VersionVector Of(IEnumerable<VersionId> versions) =>
        Empty.With([.. versions.Where(version => version.Counter > 0).OrderBy(version => version.Packed)]);

    public bool Contains(VersionId version) => this[version.Site] >= version.Counter;

    public VersionVector With(VersionId version)
    {
        var index = IndexOf(Block.NumberOf(version.Site));
        if (index < 0)
            return new([.. _blocks.AsSpan(0, ~index), Block.Zero.With(version), .. _blocks.AsSpan(~index)], Size + 1);
        var before = _blocks[index][version.Site];
        if (before >= version.Counter)
            return this;
        Block[] blocks = [.. _blocks];
        blocks[index] = blocks[index].With(version);
        return new(blocks, Size + (before == 0 ? 1 : 0));
    }

    /// <summary>Adds many versions, sorted by site, and copies each block that they touch once.</summary>
    public VersionVector With(ReadOnlySpan<VersionId> sorted)
    {
        if (sorted.IsEmpty)
            return this;

        List<Block> blocks = new(_blocks.Length + 1);
        var size = Size;
        var next = 0;
        while (!sorted.IsEmpty)
        {
            var number = Block.NumberOf(sorted[0].Site);
            while (next < _blocks.Length && _blocks[next].Number < number)
                blocks.Add(_blocks[next++]);

            var count = 1;
            while (count < sorted.Length && Block.NumberOf(sorted[count].Site) == number)
                count++;
            var old = next < _blocks.Length && _blocks[next].Number == number ? _blocks[next++] : Block.Zero;
            blocks.Add(old.With(sorted[..count]));
            size += blocks[^1].Size - old.Size;
            sorted = sorted[count..];
        }

        return new([.. blocks, .. _blocks.AsSpan(next)], size);
    }

    public bool Covers(VersionVector other)
    {
        if (ReferenceEquals(this, other))
            return true;
        for (var pair = DifferencesFrom(other); pair.MoveNext();)
        {
            if (pair.Theirs.LeadOver(pair.Mine) != 0)
                return false;
        }

        return true;
    }

    /// <summary>Returns one of the two when it covers the other, so that replicas in step share one object.</summary>
    public VersionVector Union(VersionVector other)
    {
        if (ReferenceEquals(this, other))
            return this;
        var myLead = 0u;
        var theirLead = 0u;
        for (var pair = DifferencesFrom(other); (myLead == 0 || theirLead == 0) && pair.MoveNext();)
        {
            myLead = myLead | pair.Mine.LeadOver(pair.Theirs);
            theirLead = theirLead | pair.Theirs.LeadOver(pair.Mine);
        }

        return myLead == 0 ? other : theirLead == 0 ? this : Merged(other);
    }

    public BlockPairs DifferencesFrom(VersionVector other) => new(_blocks, other._blocks);

    public bool Equals(VersionVector? other) => other is not null && Size == other.Size && Covers(other) && other.Covers(this);

    public override bool Equals(object? obj) => Equals(obj as VersionVector);

    public override int GetHashCode() => (int)MixedInto(0);

    public ulong MixedInto(ulong hash) => Fold(hash, static (mixed, entry) => StableHash.Mix(mixed, entry.Packed));

    public long CounterSum() => Fold(0L, static (sum, entry) => sum + entry.Counter);

    public string Describe(Func<int, string> siteName) =>
        $"{{{string.Join(' ', Entries.Select(entry => entry.Describe(siteName)))}}}";

    public JArray ToJson() => VersionJson.Write(Entries);

    public static VersionVector FromJson(JToken? json) => Of(VersionJson.ReadAll(json));

    private VersionVector Merged(VersionVector other)
    {
        var union = _blocks.AsSpan().ToArray();
        var size = Size;
        var added = 0;
        for (var pair = DifferencesFrom(other); pair.MoveNext();)
        {
            var block = pair.Mine.Union(pair.Theirs);
            var index = pair.MyIndex + added;
            size += block.Size - pair.Mine.Size;
            if (pair.Mine != Block.Zero)
            {
                union[index] = block;
                continue;
            }

            union = [.. union.AsSpan(0, index), block, .. union.AsSpan(index)];
            added++;
        }

        return new(union, size);
    }

    /// <summary><see cref="Entries"/> without the enumerators, for what every new version needs.</summary>
    public T Fold<T>(T result, Func<T, VersionId, T> add)
    {
        foreach (var block in _blocks)
        {
            for (var sites = block.LeadOver(Block.Zero); sites != 0; sites &= sites - 1)
                result = add(result, block.FirstOf(sites));
        }

        return result;
    }

    private int IndexOf(int number)
    {
        // Once most sites have written, a block stands at its own number.
        if (number < _blocks.Length && _blocks[number].Number == number)
            return number;
        var low = 0;
        var high = _blocks.Length - 1;
        while (low <= high)
        {
            var middle = (low + high) >> 1;
            if (_blocks[middle].Number == number)
                return middle;
            (low, high) = _blocks[middle].Number < number ? (middle + 1, high) : (low, middle - 1);
        }

        return ~low;
    }
}
