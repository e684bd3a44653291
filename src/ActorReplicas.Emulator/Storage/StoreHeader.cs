using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Storage;

/// <summary>What was named is not a store, or not one that this scenario or release can use.</summary>
internal sealed class WrongStoreException(string message) : Exception(message);

/// <summary>What gives a store's rows their meaning, and so must be the same in every run on it.</summary>
/// <param name="Protocol">The protocol's name.</param>
/// <param name="Roster">The replicas.</param>
/// <param name="Details">What the kind of replica adds. It is stored under the protocol's name.</param>
internal sealed record StoreHeader(string Protocol, Roster Roster, JObject? Details = null)
{
    public const int Format = 2;

    public static StoreHeader Parse(string text)
    {
        if (JsonValues.Parse(text) is not JObject json || json["protocol"] is not JValue { Value: string protocol }
            || json["replicas"] is not JArray replicas)
            throw new InvalidDataException("its header lacks the protocol or the replicas");
        return new(protocol, new Roster([.. replicas.Select(name => (string)name!)]), json[protocol] as JObject);
    }

    public string ToJson()
    {
        var json = new JObject { ["protocol"] = Protocol, ["replicas"] = new JArray(Roster.Names) };
        if (Details is not null)
            json[Protocol] = Details;
        return JsonConvert.SerializeObject(
            json, new JsonSerializerSettings { StringEscapeHandling = StringEscapeHandling.EscapeNonAscii });
    }

    /// <summary>How this stored header differs from a scenario's, the details aside, or null.</summary>
    public string? Difference(StoreHeader wanted)
    {
        if (Protocol != wanted.Protocol)
            return $"is of protocol {Protocol}, and the scenario has {wanted.Protocol}";
        return Roster.Names.SequenceEqual(wanted.Roster.Names)
            ? null
            : $"has the replicas {Listed(Roster)}, and the scenario has {Listed(wanted.Roster)} (order counts)";
    }

    private static string Listed(Roster roster) => Words.List(roster.Names, most: 10);
}
