using ActorReplicas.Kinds.Items.Merging;
using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Items.Checks;

/// <summary>The truth about one version, in clocks that the observer keeps for each item and no protocol sees.</summary>
internal sealed class VersionRecord
{
    public VersionRecord(ItemVersion version, VersionId dot, VersionVector past, VersionVector covers)
    {
        Version = version;
        Dot = dot;
        Past = past;
        Covers = covers;
        Alone = [this];
    }

    public ItemVersion Version { get; }

    /// <summary>Its place in the observer's clocks.</summary>
    public VersionId Dot { get; }

    /// <summary>Itself and the versions that happened before it. A protocol must treat those as superseded.</summary>
    public VersionVector Past { get; }

    /// <summary>
    /// Its past, and whatever some replica has let part of that past absorb. A protocol may treat those as superseded.
    /// </summary>
    public VersionVector Covers { get; set; }

    /// <summary>Kept only under the promise to keep edits.</summary>
    public EditLedger? Edits { get; set; }

    public VersionRecord[] Alone { get; }

    public int Holders { get; set; }

    public int Backups { get; set; }

    /// <summary>Set while nobody holds it: the newest session that could still be carrying it.</summary>
    public int? LastPossibleCarrier { get; set; }

    public Content Content => Version.Content;

    public bool IsConcurrentWith(VersionRecord other) => !Past.Contains(other.Dot) && !other.Past.Contains(Dot);

    public JObject ToJson()
    {
        var json = new JObject
        {
            ["version"] = Version.ToJson(),
            ["dot"] = VersionJson.Write(Dot),
            ["past"] = Past.ToJson(),
            ["covers"] = Covers.ToJson(),
        };
        if (Edits is not null)
            json["edits"] = Edits.ToJson();
        return json;
    }

    public static VersionRecord FromJson(ItemKey item, JToken json) => new(
        ItemVersion.FromJson(item, json["version"]!), VersionJson.Read(json["dot"]!), VersionVector.FromJson(json["past"]),
        VersionVector.FromJson(json["covers"]))
    {
        Edits = json["edits"] is { } edits ? EditLedger.FromJson(edits) : null,
    };
}
