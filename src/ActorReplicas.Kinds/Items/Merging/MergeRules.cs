using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;
using ActorReplicas.Sandbox;

namespace ActorReplicas.Kinds.Items.Merging;

/// <summary>How one scenario edits and merges content, and what it promises of that.</summary>
/// <param name="Resolver">Null for manual resolution.</param>
/// <param name="Documents">Null if the scenario has none.</param>
/// <param name="Promises">The checks of content that apply to each merge.</param>
internal sealed record MergeRules(IConflictResolver? Resolver, Documents? Documents, IReadOnlyList<string> Promises)
{
    public const string KeepsEdits = "keeps-edits";
    public const string OrderIndependent = "order-independent";
    public const string Invariant = "invariant";
    public const string ResolverError = "resolver-error";
    public const string EditError = "edit-error";

    /// <summary>The rare path that a run takes when a promise is put to the test.</summary>
    public const string MergeChecked = "merge checked";

    /// <summary>Whether versions carry what it takes to find a base: for the resolver, or to explain a broken promise.</summary>
    public bool CarriesAncestry => JudgesContent || Resolver is IThreeWayResolver and not ScriptResolver { WantsBase: false };

    /// <summary>Whether the observer looks into content at all.</summary>
    public bool JudgesContent => Promises.Count > 0 || Documents is not null;

    public static MergeRules Read(Section conflicts, Setting documentsSetting, ScenarioContext context)
    {
        var documents = documentsSetting.IsSet ? Documents.Read(documentsSetting.Section(), context) : null;
        var resolver = ReadResolver(conflicts["resolution"], context);
        string[] both = [KeepsEdits, OrderIndependent];
        var promises = conflicts["promises"].IsSet
            ? [.. conflicts["promises"].Items().Select(promise => promise.OneOf(both)).OfType<string>().Distinct()]
            : documents is null || resolver is null ? [] : both;

        if (promises.Length == 0 && resolver is not (null or MergeResolver or LastWriterWinsResolver))
        {
            context.Notes.Add(
                "The merged content went unchecked, since the resolver makes no promises. "
                + $"Add conflicts.promises = [{KeepsEdits}, {OrderIndependent}], or documents.");
        }

        return new MergeRules(resolver, documents, promises);
    }

    /// <summary>False for a check of content that has nothing to go by here.</summary>
    public bool Applies(string check) => check switch
    {
        KeepsEdits or OrderIndependent => Promises.Contains(check),
        ResolverError => Promises.Count > 0,
        Invariant => Documents?.Invariants.Count > 0,
        EditError => Documents?.Edits.Count > 0,
        _ => true,
    };

    public Conflict ConflictOf(IReadOnlyList<ItemVersion> siblings) => new(siblings, Documents?.Initial);

    /// <summary>What the resolver makes of the siblings, or why it failed. With neither, it chose to keep them.</summary>
    public (Content? Content, string? Failure) Resolve(IReadOnlyList<ItemVersion> siblings, IEffects effects)
    {
        try
        {
            return (Resolver is IThreeWayResolver threeWay
                ? threeWay.Resolve(ConflictOf(siblings))
                : Resolver!.Resolve(siblings, effects), null);
        }
        catch (ScriptFailure failure)
        {
            return (null, failure.Message);
        }
        catch (Exception failure) when (Promises.Count > 0 && failure is not (RunAbortedException or OutOfMemoryException))
        {
            return (null, $"{failure.GetType().Name}: {failure.Message}");
        }
    }

    private static IConflictResolver? ReadResolver(Setting setting, ScenarioContext context)
    {
        if (setting.Value is HoconObject)
            return ScriptResolver.Read(setting.Section()["script"], context);
        if (setting.Value is HoconScalar scalar && UserScripts.IsFile(scalar.Text))
            return ScriptResolver.Read(setting, context);

        IConflictResolver[] resolvers =
            [new MergeResolver(), new LastWriterWinsResolver(), .. context.UserCode.All<IConflictResolver>()];
        var name = setting.OneOf([.. resolvers.Select(resolver => resolver.Name), "manual"]);
        return Array.Find(resolvers, resolver => resolver.Name == name);
    }
}
