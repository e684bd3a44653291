using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Hocon;
using ActorReplicas.Kinds.Items.Merging;
using ActorReplicas.Protocols;
using ActorReplicas.Protocols.Flaws;
using ActorReplicas.Protocols.VersionVectors;
using ActorReplicas.Protocols.WinFs;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Items;

/// <summary>Protocols of versioned items: WinFS, version vectors and users' own.</summary>
internal sealed class ItemDefinition : KindDefinition
{
    private const string OverwriteFlaw = "blind-overwrite";
    private const string PruningFlaw = "pruned-vectors";

    private static readonly IProtocol[] BuiltIn = [WinFsProtocol.Correct, new VersionVectorProtocol()];

    private static readonly string[] ScriptPaths =
        ["conflicts.resolution", "conflicts.resolution.script", "documents.edits.*", "documents.invariants.*"];

    private static readonly Dictionary<string, Func<WinFsRules, WinFsRules>> RuleFlaws = new()
    {
        ["early-knowledge"] = EarlyKnowledge.Break,
        ["no-predecessors"] = NoPredecessors.Break,
        ["blind-purge"] = BlindPurge.Break,
    };

    public override IReadOnlyList<string> Sections => ["conflicts", "documents"];

    public override IEnumerable<string> StepNames => ["put", "delete", "purge", "edit"];

    public override IEnumerable<(string Flaw, string Protocol)> Flaws =>
        RuleFlaws.Keys.Append(OverwriteFlaw).Select(flaw => (flaw, WinFsProtocol.Correct.Name))
            .Append((PruningFlaw, BuiltIn[1].Name));

    public override IEnumerable<string> Protocols(UserCode userCode) => All(userCode).Select(protocol => protocol.Name);

    public override ReplicaKind Read(string protocol, IReadOnlyList<string> flaws, Section root, ScenarioContext context) =>
        new ItemKind(
            flaws is [PruningFlaw] ? new PrunedVectors(BuiltIn[1])
                : flaws.Count > 0 ? WinFsWith(flaws)
                : All(context.UserCode).First(known => known.Name == protocol),
            ConflictSettings.Read(root["conflicts"].Section(), root["documents"], context));

    public override IEnumerable<object> FindUserCode(Type type) =>
        InstanceIf<IProtocol>(type).Concat(InstanceIf<IConflictResolver>(type));

    public override IEnumerable<JValue> FilePathsIn(JObject scenario) => ScriptPaths.SelectMany(scenario.SelectTokens)
        .OfType<JValue>()
        .Where(script => script.Value is string text && UserScripts.IsFile(text));

    public override (IKnowledge? Knowledge, IReadOnlyList<Listing> Listings) List(
        StoreHeader header, ReplicaSetup setup, SiteNames sites, ListingOptions options)
    {
        var replica = (IItemReplica)BuiltIn.First(known => known.Name == header.Protocol).CreateReplica(setup);
        List<ItemVersion> versions = [.. setup.Items.All.SelectMany(item => replica.Read(item))];
        return (replica.Knowledge, [Listing.Of("items", ["key", "version", "value"], versions, version =>
        [
            version.Item.Name,
            version.Id.Describe(sites.NameOf),
            version.Content.Edits.Size > 0 ? version.Content.Describe(sites.NameOf) : version.Content.Value,
        ])]);
    }

    private static IEnumerable<IProtocol> All(UserCode userCode) => BuiltIn.Concat(userCode.All<IProtocol>());

    private static IProtocol WinFsWith(IReadOnlyList<string> flaws)
    {
        var rules = flaws.Where(RuleFlaws.ContainsKey).Aggregate(new WinFsRules(), (broken, flaw) => RuleFlaws[flaw](broken));
        return flaws.Contains(OverwriteFlaw) ? new BlindOverwrite(new WinFsProtocol(rules)) : new WinFsProtocol(rules);
    }
}
