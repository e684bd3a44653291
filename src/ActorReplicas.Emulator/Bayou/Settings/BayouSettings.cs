using ActorReplicas.Bayou;
using ActorReplicas.Bayou.Sandbox;
using ActorReplicas.Bayou.Tuples;
using ActorReplicas.Emulator.Bayou.Applications;
using ActorReplicas.Emulator.DataFiles;
using ActorReplicas.Emulator.Scenarios;
using ActorReplicas.Hocon;

namespace ActorReplicas.Emulator.Bayou.Settings;

/// <summary>The <c>bayou</c> section.</summary>
internal sealed record BayouSettings(
    DataCollection Collection, Application? Application, IReadOnlyList<WriteTemplate> Templates, ClientSettings Clients,
    Keyring? Keyring)
{
    public static BayouSettings Read(Setting setting, Reading reading)
    {
        var section = new Setting(setting.Value, Application.SectionDefaults, setting.Path, setting.Position, reading.Problems)
            .Section();
        var name = section["application"].IsSet ? section["application"].OneOf(Application.Names)
            : section["schema"].IsGiven ? null
            : Application.Fallback;
        var application = name is null ? null : new Application(name);
        var keyring = Keyring.Read(section, reading);
        var collection = new DataCollection(ReadSchema(section["schema"], application, reading))
        {
            Merger = new(ReadLibrary(section["library"], application, reading), reading.UserCode.MergeProcedures),
            Primary = section["primary"].IfSet(reading.Replica) ?? 0,
            TruncateAt = section["truncate-at"].IfSet(count => count.Integer(1, int.MaxValue)) ?? int.MaxValue,
        };

        var invariants = Named("invariants").Select(one => (one.Name, ReadInvariant(one.Value, collection)));
        return new(
            collection with { Invariants = [.. invariants] },
            application,
            [.. Named("writes").Select(one => WriteTemplate.Read(one.Name, one.Value.Section(), collection, reading))],
            ClientSettings.Read(section["clients"].Section(), keyring),
            keyring);

        // The application's own, with the scenario's laid over them.
        IEnumerable<(string Name, Setting Value)> Named(string key)
        {
            var (builtIn, named) = (application?.Part(key), section[key].Section());
            if (builtIn is not null)
                named.UseDefaults(builtIn);
            return named.KeysAndDefaults.Select(name => (name, named[name]));
        }
    }

    private static Schema ReadSchema(Setting setting, Application? application, Reading reading)
    {
        var places = setting.Value is HoconScalar ? [setting] : setting.Items();
        var own = places.Select(part => part.Text() is var text && text.EndsWith(".sql", StringComparison.OrdinalIgnoreCase)
            ? reading.ReadFile(part, DataFile.ReadText) ?? ""
            : text);
        try
        {
            return new([application?.Schema ?? "", .. own]);
        }
        catch (SchemaException error)
        {
            places[error.Part - 1].Problem($"is refused: {error.Message}");
            return new([]);
        }
    }

    private static Script? ReadLibrary(Setting setting, Application? application, Reading reading)
    {
        if (application?.Library is { } builtIn)
        {
            if (setting.IsGiven)
                setting.Problem($"cannot replace the library of {application.Name}", "Give a schema instead of an application.");
            return Script.Library(builtIn);
        }

        var library = setting.IsSet && reading.ReadFile(setting, DataFile.ReadText) is { } source ? Script.Library(source) : null;
        if (library?.SyntaxError is { } error)
            setting.Problem($"cannot run: {error}");
        return library;
    }

    private static Statement ReadInvariant(Setting setting, DataCollection collection)
    {
        var query = new Statement(setting.Text());
        if (setting.Value is HoconScalar)
            SqlReader.CheckQuery(setting, query, collection);
        return query;
    }
}
