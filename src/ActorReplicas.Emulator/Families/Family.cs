using ActorReplicas.Emulator.Actors;
using ActorReplicas.Emulator.Checks;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Scenarios;
using ActorReplicas.Emulator.Steps;
using ActorReplicas.Protocols;
using ActorReplicas.Stepping;
using Akka.Actor;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Families;

/// <summary>
/// All that differs between protocols of versioned items and protocols of logged writes, as one scenario has set it up.
/// It is immutable, because that scenario's runs share it across threads.
/// </summary>
internal abstract class Family
{
    public abstract IProtocol Protocol { get; }

    /// <summary>The steps that only this family has, by name.</summary>
    public abstract IReadOnlyDictionary<string, StepParser> Steps { get; }

    /// <summary>The metrics that its judge adds to <see cref="Runs.Metric.Common"/>.</summary>
    public virtual IReadOnlyList<string> Metrics => [];

    /// <summary>Makes a replica's state machine, for a family that must know which replica a site identity belongs to.</summary>
    public virtual IReplica CreateReplica(int replica, ReplicaSetup setup) => Protocol.CreateReplica(setup);

    /// <summary>The checks that its judge applies.</summary>
    public abstract IReadOnlyList<string> Checks { get; }

    /// <summary>Reads an <c>expect</c> step that names a replica.</summary>
    public abstract Step ReadExpectation(Section step, int replica, Reading reading);

    /// <summary>Reports it if the family cannot generate the updates of this workload.</summary>
    public virtual void CheckWorkload(Setting workload)
    {
    }

    /// <summary>Throws <see cref="RunAbortedException"/> if this scenario cannot carry on from what the store holds.</summary>
    public virtual void CheckStore(Storage.IStore store)
    {
    }

    /// <summary>Each replica's conflict policy in one run.</summary>
    public virtual Func<int, ConflictPolicy> Policies(RunContext run) => _ => new ConflictPolicy(null, false);

    /// <summary>The replicas best placed to root a spanning tree for settling: those that resolve or commit.</summary>
    public abstract Func<int, bool> SettlesFirst(RunContext run);

    /// <summary>
    /// A child actor for this replica, or null. It is told each of the replica's <see cref="Report"/>s that has facts, and may
    /// send its parent <see cref="Execute"/>. It is made anew whenever the replica is.
    /// </summary>
    public virtual Props? CompanionOf(int replica, IReplica state) => null;

    /// <summary>Made once for each run. If it is <see cref="IDisposable"/>, it is disposed at the end.</summary>
    public abstract Judge CreateJudge(Observer observer);

    /// <summary>Takes the facts in a report that the item judge has no use for itself.</summary>
    public virtual void TakeFacts(Observer observer, Report report)
    {
    }

    /// <summary>Gives a run's way of making one generated update at a replica, which is up when it is called.</summary>
    public abstract Func<int, Task> CreateUpdates(Stage stage);

    /// <summary>
    /// Whether a correct protocol survives this replica's restore or retirement. Random faults and stress spare one that it does
    /// not.
    /// </summary>
    public virtual bool CanBeRestored(int replica) => true;

    /// <summary>The command that makes a replica shed history, for <c>faults.purges</c>.</summary>
    public abstract Command Compaction { get; }

    /// <summary>An immutable view of a replica's real state, for <see cref="Judge.Audit"/>.</summary>
    public abstract object Inspect(IReplica replica, ItemCatalog items);

    /// <summary>
    /// A replica's state for people. Each property is a heading over a text, an object of texts by name, or a list of texts.
    /// Lists stop at <paramref name="most"/> entries and say so.
    /// </summary>
    public abstract JObject Describe(IReplica replica, ItemCatalog items, Func<int, string> siteName, int most = 50);

    /// <summary>
    /// Gives a way to invent, for a stress script, the next step that reads or changes data at a named replica. It may add to
    /// the scenario what its steps need, such as a schema.
    /// </summary>
    public abstract Func<string, JObject> InventSteps(JObject scenario, SeededRandom random);
}
