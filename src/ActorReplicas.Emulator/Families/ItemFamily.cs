using System.Buffers;
using System.Collections.Immutable;
using ActorReplicas.Emulator.Actors;
using ActorReplicas.Emulator.Bayou.Settings;
using ActorReplicas.Emulator.Checks;
using ActorReplicas.Emulator.Checks.Items;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Scenarios;
using ActorReplicas.Emulator.Steps;
using ActorReplicas.Emulator.Stress;
using ActorReplicas.Protocols;
using ActorReplicas.Stepping;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Families;

/// <summary>Protocols of versioned items: WinFS, version vectors and users' own.</summary>
internal sealed class ItemFamily(IProtocol protocol, ConflictSettings conflicts) : Family
{
    public override IProtocol Protocol { get; } = protocol;

    public ConflictSettings Conflicts { get; } = conflicts;

    public override IReadOnlyDictionary<string, StepParser> Steps => ItemSteps.Parsers;

    public override IReadOnlyList<string> Checks =>
        [Check.Convergence, Check.NoLostUpdate, Check.ConflictAccuracy, Check.Knowledge, Check.AtMostOnce, Check.NoResurrection,
            Check.ProtocolError];

    public override Command Compaction { get; } = new Purge();

    public static ItemFamily Read(Section root, Reading reading, IProtocol protocol) =>
        new(protocol, ConflictSettings.Read(root["conflicts"].Section(), reading));

    public override IReplica CreateReplica(int replica, ReplicaSetup setup) => Protocol.CreateReplica(setup) as IItemReplica
        ?? throw new RunAbortedException($"The replicas of protocol {Protocol.Name} must implement {nameof(IItemReplica)}.");

    public override Step ReadExpectation(Section step, int replica, Reading reading) => ExpectItem.Read(step, replica, Protocol);

    public override Func<int, ConflictPolicy> Policies(RunContext run)
    {
        var resolves = Conflicts.ChooseResolvers(run);
        var absorbs = Conflicts.Absorbs(run.Scenario);
        var (resolving, keeping) = (new ConflictPolicy(Conflicts.Resolver, absorbs), new ConflictPolicy(null, absorbs));
        return replica => resolves(replica) ? resolving : keeping;
    }

    public override Func<int, bool> SettlesFirst(RunContext run) => Conflicts.ChooseResolvers(run);

    public override Judge CreateJudge(Observer observer)
    {
        if (Conflicts.AbsorbsIdentical && !Conflicts.Absorbs(observer.Run.Scenario))
            observer.Note(
                "Identical conflicts are resolved and not absorbed, because absorbing is unsafe where tombstones are purged.");
        return new ItemJudge(observer);
    }

    public override void TakeFacts(Observer observer, Report report) => ResolverScript.ShowFailures(observer, report);

    public override Func<int, Task> CreateUpdates(Stage stage)
    {
        var (run, settings) = (stage.Run, stage.Run.Scenario.Workload!.Updates);
        var (items, deletes) = (run.Random("items"), run.Random("deletes"));
        var number = run.Earlier.Updates;
        return replica =>
        {
            number++;
            var item = run.Items[$"item-{(settings.Items is { } count ? items.Below(count) + 1 : number)}"];
            stage.Execute(
                replica, deletes.Chance(settings.Deletes) ? new Update(item, Content.Deleted) : new Update(item, number));
            return Task.CompletedTask;
        };
    }

    /// <summary>Each item's versions by its index, in a pooled array that the judge gives back.</summary>
    public override object Inspect(IReplica replica, ItemCatalog items)
    {
        var (reader, keys) = ((IItemReplica)replica, items.All);
        var held = new ArraySegment<ImmutableArray<ItemVersion>>(
            ArrayPool<ImmutableArray<ItemVersion>>.Shared.Rent(keys.Count), 0, keys.Count);
        if (replica is IBulkReader bulk)
        {
            bulk.ReadAll(items, held);
            return held;
        }

        for (var index = 0; index < keys.Count; index++)
            held[index] = reader.Read(keys[index]);
        return held;
    }

    public override JObject Describe(IReplica replica, ItemCatalog items, Func<int, string> siteName, int most = 50)
    {
        var held = items.All.Select(((IItemReplica)replica).Read).Where(versions => !versions.IsEmpty).ToList();
        var shown = new JObject(held.TakeLast(most).Select(versions =>
            new JProperty(versions[0].Item.Name, string.Join(" | ", versions.Select(version => version.Describe(siteName))))));
        var state = new JObject { ["items"] = shown, ["knowledge"] = replica.Knowledge.Describe(siteName) };
        if (held.Count > most)
            state["not shown"] = Words.Count(held.Count - most, "item");
        return state;
    }

    public override Func<string, JObject> InventSteps(JObject scenario, SeededRandom random)
    {
        var policy = scenario.Part("conflicts");
        policy.TryAdd("resolution", random.Pick(["merge", "merge", "manual", "last-writer-wins"]));
        policy.TryAdd("identical", random.Pick(["absorb", "absorb", "resolve"]));
        policy.TryAdd("resolvers", random.Pick(["all", "all", "50%"]));
        return new ItemStepInventor(random).Next;
    }
}
