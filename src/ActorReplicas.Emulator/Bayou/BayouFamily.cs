using ActorReplicas.Bayou;
using ActorReplicas.Bayou.Flaws;
using ActorReplicas.Emulator.Actors;
using ActorReplicas.Emulator.Bayou.Checks;
using ActorReplicas.Emulator.Bayou.Settings;
using ActorReplicas.Emulator.Bayou.Steps;
using ActorReplicas.Emulator.Checks;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Families;
using ActorReplicas.Emulator.Scenarios;
using ActorReplicas.Emulator.Steps;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Protocols;
using ActorReplicas.Stepping;
using Akka.Actor;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Bayou;

/// <summary>Bayou, as one scenario has set it up.</summary>
internal sealed class BayouFamily(BayouSettings settings, Roster roster) : Family
{
    private DataCollection Collection => settings.Collection;

    public override IProtocol Protocol => Collection;

    public override IReadOnlyDictionary<string, StepParser> Steps { get; } = new Dictionary<string, StepParser>
    {
        ["write"] = (step, reading) => WriteStep.Read(step, settings, reading),
        ["read"] = (step, reading) => ReadStep.Read(step, settings, reading),
        ["truncate"] = (step, reading) => new Compact(reading.Replica(step["replica"])),
        ["import"] = (step, reading) => ImportStep.Read(step, settings, reading),
        ["revoke"] = (step, reading) => RevokeStep.Read(step, settings, reading),
    };

    public override IReadOnlyList<string> Metrics => BayouMetric.All;

    public override IReadOnlyList<string> Checks =>
    [
        Check.Convergence, Check.NoLostUpdate, Check.Knowledge, Check.AtMostOnce, CommitOrder.Name, LogReplay.Name,
        SessionGuarantees.Name,
        BayouJudge.InvariantCheck, Check.ProtocolError,
    ];

    public override Command Compaction { get; } = new Truncate();

    public static BayouFamily Read(Section root, Reading reading, bool skipsRollback)
    {
        root.Refuse("conflicts", "is not for protocol = bayou, where each write has its own check and merge procedure");
        var settings = BayouSettings.Read(root["bayou"], reading);
        return new(
            skipsRollback ? settings with { Collection = SkipRollback.Break(settings.Collection) } : settings, reading.Roster);
    }

    public override IReplica CreateReplica(int replica, ReplicaSetup setup) => settings.Keyring is { } keyring
        ? new BayouReplica(setup, Collection with { Access = new(keyring.Verifier, _ => keyring[roster[replica]]) })
        : new BayouReplica(setup, Collection);

    public override Step ReadExpectation(Section step, int replica, Reading reading) =>
        step["write"].IsSet ? ExpectWrite.Read(step, replica) : ExpectRows.Read(step, replica, Collection);

    public override void CheckWorkload(Setting workload)
    {
        if (!Generators.CanGenerate(settings))
            workload.Problem("has no writes to generate", "Add a template under bayou.writes, or choose a bayou.application.");
    }

    public override void CheckStore(IStore store) => BayouJudge.CheckStore(store, Collection);

    public override Func<int, bool> SettlesFirst(RunContext run) => replica => replica == Collection.Primary;

    public override Props? CompanionOf(int replica, IReplica state)
    {
        if (state is not BayouReplica { IsPrimary: true, Log: var log })
            return null;
        var (committer, undecided) = (new Committer(log, settings.Keyring?.Verifier), log.Tentative.ToList());
        return Props.CreateBy(new Factory<CommitterActor>(() => new CommitterActor(committer, undecided)));
    }

    public override Judge CreateJudge(Observer observer) => new BayouJudge(observer, Collection);

    public override Func<int, Task> CreateUpdates(Stage stage) => Generators.Updates(stage, settings);

    /// <summary>Nothing commits once the primary has gone.</summary>
    public override bool CanBeRestored(int replica) => replica != Collection.Primary;

    public override object Inspect(IReplica replica, ItemCatalog items) => ReplicaState.Of((BayouReplica)replica);

    public override JObject Describe(IReplica replica, ItemCatalog items, Func<int, string> siteName, int most = 50) =>
        ReplicaPicture.Of((BayouReplica)replica, Collection.Schema, siteName, most);

    public override Func<string, JObject> InventSteps(JObject scenario, SeededRandom random) =>
        Generators.Steps(scenario, settings, random);
}
