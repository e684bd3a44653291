using ActorReplicas.Bayou;
using ActorReplicas.Bayou.Access;
using ActorReplicas.Bayou.Tuples;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Bayou.Checks;

/// <summary>What the observer keeps of the first commits, once every replica and backup has truncated them.</summary>
internal sealed class ForgottenWrites
{
    /// <summary>The observer's own, with tables from its own replay. Null until it has forgotten something.</summary>
    public Checkpoint? Checkpoint { get; private set; }

    public long Count => Checkpoint?.Number ?? 0;

    /// <summary>The items that they updated.</summary>
    public HashSet<string> Items { get; private init; } = [];

    /// <summary>The last of them with each name, which a script may still ask about.</summary>
    public Dictionary<string, (WriteId Id, Outcome? Final)> Named { get; private init; } = [];

    public static ForgottenWrites FromJson(JToken? json) => json is null ? new() : new()
    {
        Checkpoint = Checkpoint.FromJson(json["checkpoint"]!),
        Items = [.. json["items"]!.Select(item => (string)item!)],
        Named = ((JObject)json["named"]!).Properties().ToDictionary(
            named => named.Name,
            named => (WriteId.FromJson(named.Value["write"]!), WriteRecord.OutcomeFromJson(named.Value["final"]))),
    };

    /// <summary>The revocations among the writes that are still remembered, and then among the forgotten ones.</summary>
    public IEnumerable<Revocation> RevocationsWith(IEnumerable<WriteRecord> remembered) =>
        remembered.Select(write => write.Write.Body.Revocation).OfType<Revocation>().Concat(Checkpoint?.Revocations ?? []);

    /// <summary>Takes the next committed writes, and the tables after them.</summary>
    public void Add(IReadOnlyList<WriteRecord> writes, Snapshot data)
    {
        var omitted = writes.Aggregate(Checkpoint?.Omitted ?? StampVector.Empty, (vector, write) => vector.With(write.Id));
        Checkpoint = Checkpoint.After(Checkpoint, [.. writes.Select(write => write.Entry)], omitted, data);
        Items.UnionWith(writes.Select(write => write.Item).OfType<string>());
    }

    public JObject ToJson() => new()
    {
        ["checkpoint"] = Checkpoint!.ToJson(),
        ["items"] = new JArray(Items),
        ["named"] = new JObject(Named.Select(named => new JProperty(
            named.Key, Json.Object(("write", named.Value.Id.ToJson()), ("final", WriteRecord.ToJson(named.Value.Final)))))),
    };
}
