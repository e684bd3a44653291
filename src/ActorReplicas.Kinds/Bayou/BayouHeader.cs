using ActorReplicas.Bayou;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Sandbox;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Bayou;

/// <summary>A Bayou replica stores its log and not its tables, so a store keeps all that executing the log depends on.</summary>
internal sealed record BayouHeader(int Primary, IReadOnlyList<string> Schema, string? Library)
{
    public static BayouHeader FromJson(JToken json) =>
        new((int)json["primary"]!, [.. json["schema"]!.Select(part => (string)part!)], (string?)json["library"]);

    public JObject ToJson() => new() { ["primary"] = Primary, ["schema"] = new JArray(Schema), ["library"] = Library };

    public DataCollection ToCollection() =>
        new(new(Schema)) { Primary = Primary, Merger = new(Library is null ? null : Script.Library(Library)) };

    public string? Difference(BayouHeader wanted, Roster roster) =>
        Primary != wanted.Primary
            ? $"has the primary {roster[Primary]}, and the scenario has {roster[wanted.Primary]} " +
                "(bayou.primary names the first one, even after a hand-over)"
        : !Schema.SequenceEqual(wanted.Schema) ? "has another schema than the scenario"
        : Library != wanted.Library ? "has another library than the scenario, so its writes could merge differently"
        : null;
}
