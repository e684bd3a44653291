using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace Ancestry;

/// <summary>A version that is held, with the ids of itself and all its ancestors.</summary>
internal sealed record Head(ItemVersion Version, HashSet<VersionId> History)
{
    public bool Follows(Head other) => History.Contains(other.Version.Id);

    public JObject ToJson() => new()
    {
        ["version"] = Version.ToJson(),
        ["history"] = new JArray(History.OrderBy(id => (id.Site, id.Counter)).Select(id => new JArray(id.Site, id.Counter))),
    };

    public static Head FromJson(ItemKey item, JToken json) => new(
        ItemVersion.FromJson(item, json["version"]!),
        [.. json["history"]!.Select(id => new VersionId((int)id[0]!, (int)id[1]!))]);
}

internal sealed class HeadMessage(Head head) : DataMessage(head.Version)
{
    public Head Head { get; } = head;

    public override int MetadataSize => Head.History.Count;
}

/// <summary>A replica knows its heads and their ancestors.</summary>
internal sealed class Heads(Dictionary<ItemKey, Head[]> heads) : IKnowledge
{
    public int Size => All.Sum(head => head.History.Count);

    private IEnumerable<Head> All => heads.Values.SelectMany(ofItem => ofItem);

    public bool Contains(ItemKey item, VersionId version) =>
        heads.GetValueOrDefault(item, []).Any(head => head.History.Contains(version));

    public bool SameAs(IKnowledge other) => other is Heads that && IsKnownTo(that) && that.IsKnownTo(this);

    public string Describe(Func<int, string> siteName) =>
        string.Join(", ", All.Select(head => $"{head.Version.Item} up to {head.Version.Id.Describe(siteName)}"));

    private bool IsKnownTo(Heads other) => All.All(head => other.Contains(head.Version.Item, head.Version.Id));
}
