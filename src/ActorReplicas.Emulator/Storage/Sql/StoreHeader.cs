using ActorReplicas.Emulator.Scenarios;
using ActorReplicas.Protocols;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Storage.Sql;

/// <summary>What was named is not a store, or not one that this scenario or release can use.</summary>
internal sealed class WrongStoreException(string message) : Exception(message);

/// <summary>What gives a store's rows their meaning, and so must be the same in every run on it.</summary>
internal sealed record StoreHeader(string Protocol, Roster Roster, BayouHeader? Bayou = null)
{
    public const int Format = 1;

    public static StoreHeader Of(ScenarioFile file) =>
        new(file.First.Family.Protocol.Name, file.First.Roster, BayouHeader.Of(file));

    public static StoreHeader Parse(string text)
    {
        if (JsonValues.Parse(text) is not JObject json || json["protocol"] is not JValue { Value: string protocol }
            || json["replicas"] is not JArray replicas)
            throw new InvalidDataException("its header lacks the protocol or the replicas");
        return new(protocol, new Roster([.. replicas.Select(name => (string)name!)]),
            json["bayou"] is JObject bayou ? BayouHeader.FromJson(bayou) : null);
    }

    public string ToJson() => JsonConvert.SerializeObject(
        new JObject { ["protocol"] = Protocol, ["replicas"] = new JArray(Roster.Names), ["bayou"] = Bayou?.ToJson() },
        new JsonSerializerSettings { StringEscapeHandling = StringEscapeHandling.EscapeNonAscii });

    /// <summary>How this stored header differs from a scenario's, or null.</summary>
    public string? Difference(StoreHeader wanted)
    {
        if (Protocol != wanted.Protocol)
            return $"is of protocol {Protocol}, and the scenario has {wanted.Protocol}";
        if (!Roster.Names.SequenceEqual(wanted.Roster.Names))
            return $"has the replicas {Listed(Roster)}, and the scenario has {Listed(wanted.Roster)} (order counts)";
        return wanted.Bayou is { } bayou ? Bayou?.Difference(bayou, Roster) : null;
    }

    private static string Listed(Roster roster) => Words.List(roster.Names, most: 10);
}
