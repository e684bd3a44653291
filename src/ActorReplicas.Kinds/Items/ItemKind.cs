using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Observing;
using ActorReplicas.Emulator.Replicas;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Hocon;
using ActorReplicas.Kinds.Items.Checks;
using ActorReplicas.Kinds.Items.Merging;
using ActorReplicas.Protocols;
using ActorReplicas.Protocols.WinFs;
using ActorReplicas.Stepping;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Items;

/// <summary>A protocol of versioned items, as one scenario has set it up.</summary>
internal sealed record ItemKind(IProtocol Implementation, ConflictSettings Conflicts) : ReplicaKind
{
    public override string Protocol => Implementation.Name;

    public override IReadOnlyDictionary<string, StepParser> Steps => ItemSteps.Parsers(Documents);

    public override IReadOnlyList<string> Checks =>
    [
        Check.Convergence, Check.NoLostUpdate, Check.ConflictAccuracy, Check.Knowledge, Check.AtMostOnce, Check.NoResurrection,
        Check.ProtocolError, MergeRules.KeepsEdits, MergeRules.OrderIndependent, MergeRules.Invariant, MergeRules.ResolverError,
        MergeRules.EditError,
    ];

    public override IEnumerable<string> AppliedChecks => Checks.Where(Conflicts.Merging.Applies);

    public override IEnumerable<(string Path, string Note)> NeededPaths => Conflicts.Merging.Promises.Count == 0
        ? []
        : [(MergeRules.MergeChecked, "No conflict was merged, so the resolver's promises were never put to the test.")];

    public override IEnumerable<(string Path, string Note)> PathsNeededByStress =>
        NeededPaths.Concat(Documents?.NeededPaths ?? []);

    public override IEnumerable<string> PinnedKeys =>
        Conflicts.Merging.JudgesContent ? ["conflicts.resolution", "conflicts.promises"] : [];

    public override Compaction Compaction { get; } = new(new Purge(), "purge", "purges its tombstones");

    public override bool HasConflicts => true;

    private Documents? Documents => Conflicts.Merging.Documents;

    /// <summary>The replicas that resolve in this run, or null if all do.</summary>
    private IReadOnlySet<int>? Resolvers { get; init; }

    private bool Absorbs { get; init; }

    private bool WasAbsorbing { get; init; }

    /// <summary>How many items the workload draws from, which may be more than it ever writes.</summary>
    private int ItemCount { get; init; }

    private long? ItemSize { get; init; }

    /// <summary>
    /// A tombstone can come to cover an absorbed version that it never saw. Once that tombstone is purged, the version is alive
    /// at some replicas and dead at others, with equal knowledge everywhere. So a run that purges does not absorb.
    /// </summary>
    public bool AbsorbsIn(Scenario scenario) => Conflicts.AbsorbsIdentical && !(scenario.Purges && CanPurge);

    public bool CanPurge => Protocol == WinFsProtocol.Correct.Name;

    public override Step ReadExpectation(Section step, int replica, ScenarioContext context) =>
        ExpectItem.Read(step, replica, Implementation);

    public override ReplicaKind PreparedFor(Scenario scenario, RunSettings run) => this with
    {
        Resolvers = Conflicts.ChooseResolvers(run),
        Absorbs = AbsorbsIn(scenario),
        ItemCount = scenario.Workload?.Updates.KnownItems ?? 0,
        ItemSize = scenario.Workload?.Updates.ItemSize,
    };

    public override void CheckWorkload(Setting workload)
    {
        if (Documents is { Edits.Count: 0 })
            workload.Problem("has no edits to make", "Add one under documents.edits.");
    }

    public override string? ObjectionTo(IStore store, Scenario scenario)
    {
        var rules = Conflicts.Merging;
        if (!(scenario.Purges && CanPurge) && !rules.CarriesAncestry)
            return null;

        var past = new StoredPast(store);
        if (scenario.Purges && CanPurge && past.HasAbsorbed)
        {
            return "has versions that absorbed identical ones, so purging its tombstones could split the replicas for good. "
                + "A store can be purged only if its runs have conflicts.identical = resolve";
        }

        return (rules.CarriesAncestry && past.HasOpenItemWithout("version.content.ancestry"))
            || (rules.Promises.Contains(MergeRules.KeepsEdits) && past.HasOpenItemWithout("edits"))
            ? "has unmerged versions from a run that kept no history of bases or edits, which this scenario's resolver or "
                + "promises need"
            : null;
    }

    public override ReplicaKind ContinuingFrom(IStore store)
    {
        var past = new StoredPast(store);
        return this with { Absorbs = Absorbs && !past.HasPurged, WasAbsorbing = past.HasAbsorbed };
    }

    public override bool SettlesFirst(int replica) => Resolves(replica);

    public override ReplicaHost CreateHost(int replica, ReplicaSetup setup)
    {
        var maker = new ContentMaker(Conflicts.Merging, setup.Site, ItemSize);
        var policy = new ConflictPolicy(Resolves(replica) && Conflicts.Resolver is not null ? maker : null, Absorbs)
        {
            WasAbsorbing = WasAbsorbing,
        };
        return Implementation.CreateReplica(
            new ReplicaSetup(setup.Site, setup.Items) { Values = setup.Values, Conflicts = policy })
            is IItemReplica machine
            ? new ItemHost(machine, setup.Items, maker)
            : throw new RunAbortedException($"The replicas of protocol {Protocol} must implement {nameof(IItemReplica)}.");
    }

    public override Judge CreateJudge(Observer observer)
    {
        if (Conflicts.AbsorbsIdentical && !Absorbs)
            observer.Note(
                "Identical conflicts are resolved and not absorbed, because absorbing is unsafe where tombstones are purged.");
        return new ItemJudge(observer, ItemCount, Conflicts.Merging);
    }

    public override Func<UpdateOrder, Task> CreateUpdates(Driver driver)
    {
        var settings = driver.Scenario.Workload!.Updates;
        var items = driver.Run.Random("items");
        var deletes = driver.Run.Random("deletes");
        var edits = driver.Run.Random("edits");
        var number = driver.Run.Earlier.Updates;
        return order =>
        {
            number++;
            var item = driver.Items[order.Key ?? settings.DrawItem(items, number)];
            Command command = deletes.Chance(settings.Deletes) ? new Update(item, Content.Deleted)
                : Documents is null ? new Update(item, number)
                : driver.Memory<EditNumbers>().Next(driver, item.Name, edits.Pick(Documents.Edits).Name);
            driver.Execute(order.Replica, command);
            return Task.CompletedTask;
        };
    }

    public override Func<string, JObject> InventSteps(JObject scenario, SeededRandom random)
    {
        // The user's documents are tried under the user's own policy.
        if (Documents is { Edits.Count: > 0 })
            return new ItemStepInventor(random, Documents).Next;

        var policy = scenario.Part("conflicts");
        policy.TryAdd("resolution", random.Pick(["merge", "merge", "manual", "last-writer-wins"]));
        policy.TryAdd("identical", random.Pick(["absorb", "absorb", "resolve"]));
        policy.TryAdd("resolvers", random.Pick(["all", "all", "50%"]));
        return new ItemStepInventor(random).Next;
    }

    public override JObject KeyedWrite(string key, int number, string? cause)
    {
        if (Documents is not { Edits: [_, ..] edits })
            return new JObject { ["do"] = "put", ["key"] = key, ["value"] = number };
        return new JObject
        {
            ["do"] = "edit",
            ["key"] = key,
            ["edit"] = cause?[ItemSteps.EditCause.Length..]
            ?? edits[number / 2 % edits.Count].Name
        };
    }

    public override string? ObjectionToModel(Scenario scenario)
    {
        var replicas = scenario.Roster.Count;
        if (!Conflicts.AllResolve(replicas))
            return "it needs every replica to resolve conflicts at once";

        // Under merging, equal concurrent contents first arise with four replicas.
        var hasNoTwins = replicas < 4 && Conflicts.Resolver is MergeResolver && scenario.Workload?.Updates.Deletes == 0;
        return Conflicts.AbsorbsIdentical && !hasNoTwins ? "it assumes conflicts.identical = resolve" : null;
    }

    private bool Resolves(int replica) => Resolvers?.Contains(replica) ?? true;
}
