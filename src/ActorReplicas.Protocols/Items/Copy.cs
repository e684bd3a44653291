using Newtonsoft.Json.Linq;

namespace ActorReplicas.Protocols;

/// <summary>A version as one replica holds it, with the versions that it supersedes there (itself among them).</summary>
internal readonly record struct Copy(ItemVersion Version, Knowledge Predecessors)
{
    public bool Supersedes(ItemVersion other) => Predecessors.Contains(other.Id);

    public JObject ToJson()
    {
        var json = Version.ToJson();
        json["predecessors"] = Predecessors.ToJson();
        return json;
    }

    public static Copy FromJson(ItemKey item, JToken json) =>
        new(ItemVersion.FromJson(item, json), Knowledge.FromJson(json["predecessors"]));
}
