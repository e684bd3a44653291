using Newtonsoft.Json.Linq;

namespace ActorReplicas.Bayou;

/// <summary>An immutable set of writes, as each site's latest. That is exact because a site's writes travel in order.</summary>
internal sealed class StampVector
{
    public static readonly StampVector Empty = new([]);

    // In order of site.
    private readonly WriteId[] _latest;

    private StampVector(WriteId[] latest) => _latest = latest;

    public int Size => _latest.Length;

    public IReadOnlyList<WriteId> Latest => _latest;

    public long LatestStamp => _latest.Length == 0 ? 0 : _latest.Max(id => id.Stamp);

    public bool Covers(WriteId id) => IndexOf(id.Site) is >= 0 and var index && _latest[index].Stamp >= id.Stamp;

    public bool Covers(StampVector other) => Array.TrueForAll(other._latest, Covers);

    public bool SameAs(StampVector other) => _latest.AsSpan().SequenceEqual(other._latest);

    public StampVector With(WriteId id)
    {
        var index = IndexOf(id.Site);
        if (index < 0)
            return new([.. _latest.AsSpan(0, ~index), id, .. _latest.AsSpan(~index)]);
        return _latest[index].Stamp >= id.Stamp ? this : new([.. _latest.AsSpan(0, index), id, .. _latest.AsSpan(index + 1)]);
    }

    public StampVector Union(StampVector other) => other._latest.Aggregate(this, (union, id) => union.With(id));

    public ulong MixedInto(ulong hash) => _latest.Aggregate(hash, (mixed, id) => id.MixedInto(mixed));

    public string Describe(Func<int, string> siteName) => $"[{string.Join(' ', _latest.Select(id => id.Describe(siteName)))}]";

    public JArray ToJson() => new(_latest.Select(id => id.ToJson()));

    public static StampVector FromJson(JToken json) => new([.. json.Select(WriteId.FromJson).OrderBy(id => id.Site)]);

    private int IndexOf(int site) => _latest.AsSpan().BinarySearch(new BySite(site));

    private readonly struct BySite(int site) : IComparable<WriteId>
    {
        public int CompareTo(WriteId other) => site.CompareTo(other.Site);
    }
}
