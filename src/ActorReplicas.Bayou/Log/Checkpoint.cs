using ActorReplicas.Bayou.Access;
using ActorReplicas.Bayou.Tuples;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Bayou;

/// <summary>What is left of the committed writes that a log has dropped.</summary>
/// <param name="Number">The commit number of the last.</param>
/// <param name="Omitted">The O vector: which writes they were.</param>
/// <param name="Data">The tables after them.</param>
/// <param name="Revocations">The revocations among them.</param>
internal sealed record Checkpoint(long Number, StampVector Omitted, Snapshot Data, IReadOnlyList<Revocation> Revocations)
{
    public JObject ToJson() => new()
    {
        ["number"] = Number,
        ["omitted"] = Omitted.ToJson(),
        ["tables"] = Data.ToJson(),
        ["revocations"] = new JArray(Revocations.Select(revocation => revocation.ToJson())),
    };

    public static Checkpoint FromJson(JToken json) => new(
        (long)json["number"]!, StampVector.FromJson(json["omitted"]!), Snapshot.FromJson(json["tables"]!),
        [.. json["revocations"]!.Select(Revocation.FromJson)]);
}
