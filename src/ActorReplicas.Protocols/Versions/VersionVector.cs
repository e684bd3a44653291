using Newtonsoft.Json.Linq;

namespace ActorReplicas.Protocols;

/// <summary>
/// The highest counter of each site, standing for that version and all the site's earlier ones. Immutable, so a snapshot is a
/// reference, and sparse, so sites that never write cost nothing.
/// </summary>
internal sealed class VersionVector : IEquatable<VersionVector>
{
    public static readonly VersionVector Empty = new([]);

    // Packed version ids in site order. Replicas mostly agree, so vector instructions skip the long equal runs.
    private readonly long[] _entries;

    private VersionVector(long[] entries) => _entries = entries;

    public int Size => _entries.Length;

    public IEnumerable<VersionId> Entries => _entries.Select(VersionId.Unpack);

    public int this[int site] => IndexOf(site) is >= 0 and var index ? (int)_entries[index] : 0;

    public static VersionVector Of(IEnumerable<VersionId> versions) =>
        new([.. versions.GroupBy(version => version.Site, (_, ofSite) => ofSite.Max(version => version.Packed)).Order()]);

    public bool Contains(VersionId version) => this[version.Site] >= version.Counter;

    public VersionVector With(VersionId version)
    {
        var index = IndexOf(version.Site);
        if (index < 0)
            return new([.. _entries.AsSpan(0, ~index), version.Packed, .. _entries.AsSpan(~index)]);
        if (_entries[index] >= version.Packed)
            return this;
        long[] entries = [.. _entries];
        entries[index] = version.Packed;
        return new(entries);
    }

    public bool Covers(VersionVector other)
    {
        for (var walk = DifferencesFrom(other); walk.MoveNext();)
        {
            if (walk.Theirs > walk.Mine)
                return false;
        }

        return true;
    }

    /// <summary>Returns one of the two when it covers the other, so that replicas in step share one array.</summary>
    public VersionVector Union(VersionVector other)
    {
        var (ahead, behind, newSites) = (false, false, 0);
        for (var walk = DifferencesFrom(other); walk.MoveNext();)
        {
            ahead |= walk.Mine > walk.Theirs;
            behind |= walk.Mine < walk.Theirs;
            newSites += walk.Mine == 0 ? 1 : 0;
        }

        if (!ahead)
            return other;
        if (!behind)
            return this;

        var union = GC.AllocateUninitializedArray<long>(Size + newSites);
        var (read, written) = (0, 0);
        for (var walk = DifferencesFrom(other); walk.MoveNext();)
        {
            if (walk.Mine > walk.Theirs)
                continue;
            _entries.AsSpan(read, walk.MyIndex - read).CopyTo(union.AsSpan(written));
            written += walk.MyIndex - read;
            union[written++] = new VersionId(walk.Site, walk.Theirs).Packed;
            read = walk.MyIndex + (walk.Mine == 0 ? 0 : 1);
        }

        _entries.AsSpan(read).CopyTo(union.AsSpan(written));
        return new(union);
    }

    public VectorDifferences DifferencesFrom(VersionVector other) =>
        ReferenceEquals(this, other) ? default : new(_entries, other._entries);

    public bool Equals(VersionVector? other) => other is not null && _entries.AsSpan().SequenceEqual(other._entries);

    public override bool Equals(object? obj) => Equals(obj as VersionVector);

    public override int GetHashCode() => (int)MixedInto(0);

    public ulong MixedInto(ulong hash)
    {
        foreach (var entry in _entries)
            hash = StableHash.Mix(hash, entry);
        return hash;
    }

    public long CounterSum()
    {
        var sum = 0L;
        foreach (var entry in _entries)
            sum += (int)entry;
        return sum;
    }

    public string Describe(Func<int, string> siteName) => $"{{{string.Join(' ', Entries.Select(entry => entry.Describe(siteName)))}}}";

    public JArray ToJson() => VersionJson.Write(Entries);

    public static VersionVector FromJson(JToken? json) => Of(VersionJson.ReadAll(json));

    private int IndexOf(int site)
    {
        // Once every site has written, a site's entry stands at its own number.
        if (site < _entries.Length && _entries[site] >> 32 == site)
            return site;
        var next = ~_entries.AsSpan().BinarySearch(new VersionId(site, 0).Packed);
        return next < _entries.Length && _entries[next] >> 32 == site ? next : ~next;
    }
}
