using ActorReplicas.Bayou;
using ActorReplicas.Bayou.Sandbox;
using ActorReplicas.Emulator.Bayou.Applications;
using ActorReplicas.Emulator.DataFiles;
using ActorReplicas.Emulator.Scenarios;
using ActorReplicas.Hocon;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Storage.Sql;

/// <summary>A Bayou replica stores its log and not its tables, so a store keeps all that executing the log depends on.</summary>
internal sealed record BayouHeader(int Primary, IReadOnlyList<string> Schema, string? Library)
{
    /// <summary>
    /// Null for another protocol. A collection does not keep its sources, so they are read again from the checked scenario.
    /// </summary>
    public static BayouHeader? Of(ScenarioFile file)
    {
        if (file.First.Family.Protocol is not DataCollection collection)
            return null;
        var (root, reading) = ((HoconObject)file.ResolvedAt(0), new Reading(file.Surroundings, new Problems()));
        var bayou = new Setting(root["bayou"], Application.SectionDefaults, "bayou", root.Position, reading.Problems).Section();
        var schema = bayou["schema"];
        var application = bayou["application"].IsSet ? new Application(bayou["application"].OneOf(Application.Names)!)
            : schema.IsGiven ? null
            : new Application(Application.Fallback);
        var parts = (schema.Value is HoconScalar ? [schema] : schema.Items())
            .Select(part => part.Text().EndsWith(".sql", StringComparison.OrdinalIgnoreCase) ? TextOf(part) : part.Text());
        return new(collection.Primary, [application?.Schema ?? "", .. parts],
            application?.Library ?? (bayou["library"].IsSet ? TextOf(bayou["library"]) : null));

        string TextOf(Setting path) => reading.ReadFile(path, DataFile.ReadText)!;
    }

    public static BayouHeader FromJson(JToken json) =>
        new((int)json["primary"]!, [.. json["schema"]!.Select(part => (string)part!)], (string?)json["library"]);

    public JObject ToJson() => new() { ["primary"] = Primary, ["schema"] = new JArray(Schema), ["library"] = Library };

    public DataCollection ToCollection() =>
        new(new(Schema)) { Primary = Primary, Merger = new(Library is null ? null : Script.Library(Library)) };

    public string? Difference(BayouHeader wanted, Roster roster) =>
        Primary != wanted.Primary ? $"has the primary {roster[Primary]}, and the scenario has {roster[wanted.Primary]}"
        : !Schema.SequenceEqual(wanted.Schema) ? "has another schema than the scenario"
        : Library != wanted.Library ? "has another library than the scenario, so its writes could merge differently"
        : null;
}
