using System.Globalization;
using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Bayou;

/// <summary>Names a write, and gives the tentative order.</summary>
/// <param name="Stamp">The accepting replica's logical clock, in microseconds.</param>
/// <param name="Site">The identity of that replica.</param>
internal readonly record struct WriteId(long Stamp, int Site) : IComparable<WriteId>
{
    public int CompareTo(WriteId other) => Stamp != other.Stamp ? Stamp.CompareTo(other.Stamp) : Site.CompareTo(other.Site);

    /// <summary>As <c>alice@1.5</c>, in seconds.</summary>
    public string Describe(Func<int, string> siteName) =>
        string.Create(CultureInfo.InvariantCulture, $"{siteName(Site)}@{Stamp / 1_000_000m:0.######}");

    /// <summary>The end of a stored row's key.</summary>
    public string Key => string.Create(CultureInfo.InvariantCulture, $"{Site}/{Stamp}");

    public ulong MixedInto(ulong hash) => StableHash.Mix(StableHash.Mix(hash, Stamp), Site);

    public JArray ToJson() => [Site, Stamp];

    public static WriteId FromJson(JToken json) => new((long)json[1]!, (int)json[0]!);
}
