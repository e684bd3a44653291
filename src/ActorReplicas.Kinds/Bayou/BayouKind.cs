using ActorReplicas.Bayou;
using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Observing;
using ActorReplicas.Emulator.Replicas;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Steps;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Hocon;
using ActorReplicas.Kinds.Bayou.Checks;
using ActorReplicas.Kinds.Bayou.Settings;
using ActorReplicas.Kinds.Bayou.Steps;
using ActorReplicas.Protocols;
using ActorReplicas.Stepping;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Bayou;

/// <summary>Bayou, as one scenario has set it up.</summary>
internal sealed record BayouKind(BayouSettings Settings, Roster Roster) : ReplicaKind
{
    private DataCollection Collection => Settings.Collection;

    /// <summary>The first primary, and the replicas that a hand-over names.</summary>
    private IReadOnlyList<int> Primaries { get; init; } = [Settings.Collection.Primary];

    /// <summary>How many items the workload draws from, which may be more than it ever writes.</summary>
    private int ItemCount { get; init; }

    /// <summary>The sessions that earlier runs on the store left, by client.</summary>
    public IReadOnlyDictionary<string, ClientPast> EarlierClients { get; private init; } = new Dictionary<string, ClientPast>();

    public override string Protocol => Collection.Name;

    public override IReadOnlyDictionary<string, StepParser> Steps { get; } = new Dictionary<string, StepParser>
    {
        ["write"] = (step, context) => WriteStep.Read(step, Settings, context),
        ["read"] = (step, context) => ReadStep.Read(step, Settings, context),
        ["truncate"] = (step, context) => new Compact(context.Replica(step["replica"])),
        ["import"] = (step, context) => ImportStep.Read(step, Settings, context),
        ["revoke"] = (step, context) => RevokeStep.Read(step, Settings, context),
        ["hand-over"] = HandOverStep.Read,
        ["put"] = (step, context) => PutStep.ReadPut(step, Settings, context),
        ["delete"] = (step, context) => PutStep.ReadDelete(step, Settings, context),
    };

    public override IReadOnlyList<string> Metrics => BayouMetric.All;

    public override IReadOnlyList<string> Checks =>
    [
        Check.Convergence, Check.NoLostUpdate, Check.Knowledge, Check.AtMostOnce, CommitOrder.Name, LogReplay.Name,
        SessionGuarantees.Name,
        BayouJudge.InvariantCheck, Check.ProtocolError,
    ];

    public override IReadOnlyList<string> LeadingMetrics => [BayouMetric.Commits, BayouMetric.Rollbacks];

    public override Compaction Compaction { get; } = new(new Truncate(), "truncate", "truncates its log");

    public override JObject StoreDetails => Settings.Header.ToJson();

    public override string? DifferenceFrom(StoreHeader stored) =>
        stored.Details is null ? null : BayouHeader.FromJson(stored.Details).Difference(Settings.Header, Roster);

    public override ReplicaHost CreateHost(int replica, ReplicaSetup setup) => new BayouHost(
        setup,
        Settings.Keyring is { } keyring
            ? Collection with { Access = new(keyring.Verifier, _ => keyring[Roster[replica]]) }
            : Collection);

    public override Step ReadExpectation(Section step, int replica, ScenarioContext context) =>
        step["write"].IsSet ? ExpectWrite.Read(step, replica)
        : step["key"].IsSet ? ExpectValue.Read(step, replica, Settings)
        : ExpectRows.Read(step, replica, Collection);

    public override void CheckWorkload(Setting workload)
    {
        if (!Generators.CanGenerate(Settings))
            workload.Problem("has no writes to generate", "Add a template under bayou.writes, or choose a bayou.application.");
    }

    public override string? ObjectionTo(IStore store, Scenario scenario) => new StoreObjections(store, Settings, Roster).First();

    public override ReplicaKind PreparedFor(Scenario scenario, RunSettings run) => this with
    {
        Primaries = [.. Primaries, .. scenario.Script.OfType<HandOverStep>().Select(step => step.Heir)],
        ItemCount = Generators.DrawsItems(Settings) ? scenario.Workload?.Updates.KnownItems ?? 0 : 0,
    };

    public override ReplicaKind ContinuingFrom(IStore store)
    {
        var history = StoredHistory.Of(store);
        var sites = RunRows.Read(store, Roster).Sites(Roster);
        var heirs = Enumerable.Range(0, Roster.Count).IntersectBy(history.Heirs, sites.SiteOf);
        return this with { EarlierClients = history.Clients, Primaries = [.. Primaries, .. heirs] };
    }

    public override bool SettlesFirst(int replica) => Primaries.Contains(replica);

    public override Judge CreateJudge(Observer observer) => new BayouJudge(observer, Settings, ItemCount);

    public override Func<UpdateOrder, Task> CreateUpdates(Driver driver) => Generators.Updates(driver, Settings);

    /// <summary>Nothing commits once the primary has gone.</summary>
    public override bool CanBeRestored(int replica) => !Primaries.Contains(replica);

    public override Func<string, JObject> InventSteps(JObject scenario, SeededRandom random) =>
        Generators.Steps(scenario, Settings, Roster, random);
}
