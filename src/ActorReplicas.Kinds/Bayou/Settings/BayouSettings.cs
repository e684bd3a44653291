using ActorReplicas.Bayou;
using ActorReplicas.Bayou.Tuples;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Kinds.Bayou.Applications;
using ActorReplicas.Sandbox;

namespace ActorReplicas.Kinds.Bayou.Settings;

/// <summary>The <c>bayou</c> section.</summary>
internal sealed record BayouSettings(
    DataCollection Collection, BayouHeader Header, Application? Application, IReadOnlyList<WriteTemplate> Templates,
    ClientSettings Clients, Keyring? Keyring)
{
    public bool IsFlawed { get; init; }

    public static bool IsSchemaFile(string text) => text.EndsWith(".sql", StringComparison.OrdinalIgnoreCase);

    public static BayouSettings Read(Setting setting, ScenarioContext context)
    {
        var section = new Setting(setting.Value, Application.SectionDefaults, setting.Path, setting.Position, context.Problems)
            .Section();
        var name = section["application"].IsSet ? section["application"].OneOf(Application.Names)
            : section["schema"].IsGiven ? null
            : Application.Fallback;
        var application = name is null ? null : new Application(name);
        var keyring = Keyring.Read(section, context);
        var schema = section["schema"].Value is HoconScalar ? [section["schema"]] : section["schema"].Items();
        var header = new BayouHeader(
            section["primary"].IfSet(context.Replica) ?? 0,
            [application?.Schema ?? "", .. schema.Select(part => ReadSchemaPart(part, context))],
            ReadLibrary(section["library"], application, context));
        var library = header.Library is { } source
            ? context.Sources.Cached($"library {source}", () => Script.Library(source))
            : null;
        if (section["library"].IsGiven && library?.SyntaxError is { } error)
            section["library"].Problem($"cannot run: {error}");

        var procedures = context.UserCode.All<NamedMergeProcedure>().DistinctBy(named => named.Name);
        var collection = new DataCollection(CreateSchema(header.Schema, schema, context))
        {
            Merger = new(library, procedures.ToDictionary(named => named.Name, named => named.Procedure)),
            Primary = header.Primary,
            TruncateAt = section["truncate-at"].IfSet(count => count.Integer(1, int.MaxValue)) ?? int.MaxValue,
        };

        var invariants = Named("invariants").Select(one => (one.Name, ReadInvariant(one.Value, collection)));
        return new(
            collection with { Invariants = [.. invariants] },
            header,
            application,
            [.. Named("writes").Select(one => WriteTemplate.Read(one.Name, one.Value.Section(), collection, context))],
            ClientSettings.Read(section["clients"].Section(), keyring),
            keyring);

        // The application's own, with the scenario's laid over them.
        IEnumerable<(string Name, Setting Value)> Named(string key)
        {
            var builtIn = application?.Part(key);
            var named = section[key].Section();
            if (builtIn is not null)
                named.UseDefaults(builtIn);
            return named.KeysAndDefaults.Select(name => (name, named[name]));
        }
    }

    private static string ReadSchemaPart(Setting part, ScenarioContext context) =>
        part.Text() is var text && IsSchemaFile(text) ? context.ReadText(part) ?? "" : text;

    private static Schema CreateSchema(IReadOnlyList<string> parts, IReadOnlyList<Setting> places, ScenarioContext context)
    {
        try
        {
            // A search reads its scenario anew for each seed.
            return context.Sources.Cached(string.Concat(parts.Select(part => $"{part.Length}:{part}")), () => new Schema(parts));
        }
        catch (SchemaException error)
        {
            places[error.Part - 1].Problem($"is refused: {error.Message}");
            return new([]);
        }
    }

    private static string? ReadLibrary(Setting setting, Application? application, ScenarioContext context)
    {
        if (application?.Library is not { } builtIn)
            return setting.IsSet ? context.ReadText(setting) : null;
        if (setting.IsGiven)
            setting.Problem($"cannot replace the library of {application.Name}", "Give a schema instead of an application.");
        return builtIn;
    }

    private static Statement ReadInvariant(Setting setting, DataCollection collection)
    {
        var query = new Statement(setting.Text());
        if (setting.Value is HoconScalar)
            SqlReader.CheckQuery(setting, query, collection);
        return query;
    }
}
