using ActorReplicas.Bayou;
using ActorReplicas.Bayou.Access;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Bayou.Checks;

/// <summary>What a client's session has come to, as the observer saw it. A later run on the store goes on from it.</summary>
/// <param name="Seen">The writes that its reads could see.</param>
/// <param name="Made">The writes that it made.</param>
/// <param name="Revocations">Those that it keeps.</param>
internal sealed record ClientPast(StampVector Seen, StampVector Made, IReadOnlyList<Revocation> Revocations)
{
    public static readonly ClientPast None = new(StampVector.Empty, StampVector.Empty, []);

    public Client Resume(Client client) => client with { Read = Seen, Written = Made, Revocations = Revocations };

    public JObject ToJson() => new()
    {
        ["seen"] = Seen.ToJson(),
        ["made"] = Made.ToJson(),
        ["revocations"] = new JArray(Revocations.Select(revocation => revocation.ToJson())),
    };

    public static ClientPast FromJson(JToken json) => new(
        StampVector.FromJson(json["seen"]!), StampVector.FromJson(json["made"]!),
        [.. json["revocations"]!.Select(Revocation.FromJson)]);
}
