using System.Reflection;
using ActorReplicas.Bayou;
using ActorReplicas.Bayou.Flaws;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Hocon;
using ActorReplicas.Kinds.Bayou.Settings;
using ActorReplicas.Kinds.Bayou.Steps;
using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Bayou;

/// <summary>Bayou: replicas that exchange a log of SQL writes, which one primary puts into their final order.</summary>
internal sealed class BayouDefinition : KindDefinition
{
    private const string Name = "bayou";

    public override IReadOnlyList<string> Sections => [Name];

    public override IEnumerable<string> StepNames => ["write", "read", "truncate", "import", "revoke", "hand-over"];

    public override IEnumerable<(string Flaw, string Protocol)> Flaws => [("skip-rollback", Name)];

    public override bool CanBeQueried => true;

    public override IEnumerable<string> Protocols(UserCode userCode) => [Name];

    public override ReplicaKind Read(string protocol, IReadOnlyList<string> flaws, Section root, ScenarioContext context)
    {
        var settings = BayouSettings.Read(root[Name], context);
        if (flaws.Count > 0)
            settings = settings with { Collection = SkipRollback.Break(settings.Collection), IsFlawed = true };
        return new BayouKind(settings, context.Roster);
    }

    public override IEnumerable<object> FindUserCode(Type type) => type.GetMethods(BindingFlags.Public | BindingFlags.Static)
        .Where(method => method.GetParameters() is [var only] && only.ParameterType == typeof(MergeContext))
        .Select(method => Delegate.CreateDelegate(typeof(MergeProcedure), method, throwOnBindFailure: false))
        .OfType<MergeProcedure>()
        .Select(procedure => new NamedMergeProcedure(procedure.Method.Name, procedure));

    public override IEnumerable<JValue> FilePathsIn(JObject scenario)
    {
        var schemas = scenario.SelectTokens("bayou.schema").Concat(scenario.SelectTokens("bayou.schema[*]"))
            .Where(part => part is JValue { Value: string text } && BayouSettings.IsSchemaFile(text));
        return scenario.SelectTokens("bayou.library").Concat(scenario.SelectTokens("script[*].files[*]")).Concat(schemas)
            .OfType<JValue>()
            .Where(path => path.Type == JTokenType.String);
    }

    public override (IKnowledge? Knowledge, IReadOnlyList<Listing> Listings) List(
        StoreHeader header, ReplicaSetup setup, SiteNames sites, ListingOptions options)
    {
        var collection = BayouHeader.FromJson(header.Details!).ToCollection();
        using var replica = new BayouReplica(setup, collection);
        var view = options.View == Selection.Word(View.Committed) ? View.Committed : View.Full;
        return (replica.Knowledge, ReplicaPicture.Listings(replica, collection.Schema, sites.NameOf, options.Query, view));
    }
}

/// <summary>A merge procedure in C#, by the name that a write gives as <c>procedure</c>.</summary>
internal sealed record NamedMergeProcedure(string Name, MergeProcedure Procedure);
