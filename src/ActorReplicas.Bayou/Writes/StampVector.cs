using Newtonsoft.Json.Linq;

namespace ActorReplicas.Bayou;

/// <summary>An immutable set of writes, as each site's latest. That is exact because a site's writes travel in order.</summary>
internal sealed class StampVector
{
    public static readonly StampVector Empty = new([], []);

    // In order. They seldom change, so a vector shares them with the one that it was made from.
    private readonly int[] _sites;
    private readonly long[] _stamps;

    private StampVector(int[] sites, long[] stamps)
    {
        _sites = sites;
        _stamps = stamps;
    }

    public int Size => _sites.Length;

    public IEnumerable<WriteId> Latest => _sites.Select((site, index) => new WriteId(_stamps[index], site));

    public long LatestStamp => Size == 0 ? 0 : _stamps.Max();

    public bool Covers(WriteId id) => IndexOf(id.Site) is >= 0 and var index && _stamps[index] >= id.Stamp;

    public bool Covers(StampVector other)
    {
        var mine = 0;
        for (var theirs = 0; theirs < other.Size; theirs++)
        {
            while (mine < Size && _sites[mine] < other._sites[theirs])
                mine++;
            if (mine == Size || _sites[mine] != other._sites[theirs] || _stamps[mine] < other._stamps[theirs])
                return false;
        }

        return true;
    }

    public bool SameAs(StampVector other) =>
        _sites.AsSpan().SequenceEqual(other._sites) && _stamps.AsSpan().SequenceEqual(other._stamps);

    public StampVector With(WriteId id)
    {
        var index = IndexOf(id.Site);
        if (index < 0)
            return new(Inserted(_sites, ~index, id.Site), Inserted(_stamps, ~index, id.Stamp));
        if (_stamps[index] >= id.Stamp)
            return this;
        var stamps = _stamps.AsSpan().ToArray();
        stamps[index] = id.Stamp;
        return new(_sites, stamps);
    }

    public StampVector Union(StampVector other) => Covers(other) ? this
        : other.Covers(this) ? other
        : other.Latest.Aggregate(this, (union, id) => union.With(id));

    public ulong MixedInto(ulong hash)
    {
        for (var index = 0; index < Size; index++)
            hash = new WriteId(_stamps[index], _sites[index]).MixedInto(hash);
        return hash;
    }

    public string Describe(Func<int, string> siteName) => $"[{string.Join(' ', Latest.Select(id => id.Describe(siteName)))}]";

    public JArray ToJson() => new(Latest.Select(id => id.ToJson()));

    public static StampVector FromJson(JToken json)
    {
        List<WriteId> latest = [.. json.Select(WriteId.FromJson).OrderBy(id => id.Site)];
        return new([.. latest.Select(id => id.Site)], [.. latest.Select(id => id.Stamp)]);
    }

    private static T[] Inserted<T>(T[] values, int at, T value) => [.. values.AsSpan(0, at), value, .. values.AsSpan(at)];

    // Once every site has written, each is at its own index.
    private int IndexOf(int site) => site < Size && _sites[site] == site ? site : _sites.AsSpan().BinarySearch(site);
}
