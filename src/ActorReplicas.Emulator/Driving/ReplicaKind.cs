using ActorReplicas.Emulator.Observing;
using ActorReplicas.Emulator.Replicas;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;
using ActorReplicas.Stepping;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Driving;

/// <summary>
/// A kind of replica, such as versioned items or logged writes, as one scenario has set it up. It is all that the emulator
/// knows of any protocol. It is immutable, because a scenario's runs and their actors all refer to it.
/// </summary>
internal abstract record ReplicaKind : IHostFactory, IJudgeFactory
{
    /// <summary>The name that the scenario gives as <c>protocol</c>.</summary>
    public abstract string Protocol { get; }

    /// <summary>The steps that only this kind has, by name.</summary>
    public abstract IReadOnlyDictionary<string, StepParser> Steps { get; }

    /// <summary>The checks that its judge applies.</summary>
    public abstract IReadOnlyList<string> Checks { get; }

    /// <summary>Those of them that these settings switch on.</summary>
    public virtual IEnumerable<string> AppliedChecks => Checks;

    /// <summary>The metrics that its judge adds to <see cref="Metric.Common"/>.</summary>
    public virtual IReadOnlyList<string> Metrics => [];

    /// <summary>Those of them that a summary leads with.</summary>
    public virtual IReadOnlyList<string> LeadingMetrics => [];

    /// <summary>What makes a replica shed history.</summary>
    public abstract Compaction Compaction { get; }

    /// <summary>Rare paths without which a pass says little, each with the note to give if no run took it.</summary>
    public virtual IEnumerable<(string Path, string Note)> NeededPaths => [];

    /// <summary>Those, and the paths that one short run may well miss but many seeds should not.</summary>
    public virtual IEnumerable<(string Path, string Note)> PathsNeededByStress => NeededPaths;

    /// <summary>The paths of the keys that say what is under test. Shrinking leaves them alone.</summary>
    public virtual IEnumerable<string> PinnedKeys => [];

    /// <summary>Whether its judge counts conflicts between versions, as the analytical model does.</summary>
    public virtual bool HasConflicts => false;

    /// <summary>See <see cref="RunSettings.ClosesBothEnds"/>.</summary>
    public virtual bool ClosesBothEnds => false;

    /// <summary>Why its state cannot be kept in a store or told apart by a search, or null if it can.</summary>
    public virtual string? WhyOpaque => null;

    /// <summary>If earlier runs could sway this one, the same kind cut off from them. A failure is confirmed with it.</summary>
    public virtual ReplicaKind? Afresh => null;

    /// <summary>Of a prepared kind: what it has exchanged with a program outside the run, to find where two runs part.</summary>
    public virtual IReadOnlyList<string> Exchanges => [];

    /// <summary>What a store must remember of these settings.</summary>
    public virtual JObject? StoreDetails => null;

    /// <summary>How the details of a store's header differ from these settings, or null if a run can carry on from it.</summary>
    public virtual string? DifferenceFrom(StoreHeader stored) => null;

    /// <summary>
    /// Why the scenario cannot safely carry on from these rows, as the end of a sentence about the store, or null if it can.
    /// </summary>
    public virtual string? ObjectionTo(IStore store, Scenario scenario) => null;

    /// <summary>Reads an <c>expect</c> step that names a replica.</summary>
    public abstract Step ReadExpectation(Section step, int replica, ScenarioContext context);

    /// <summary>Reports it if the kind cannot generate the updates of this workload.</summary>
    public virtual void CheckWorkload(Setting workload)
    {
    }

    /// <summary>The same kind with what depends on the seed or on the rest of the scenario worked out.</summary>
    /// <remarks>If the result is disposable, it is disposed when the run ends.</remarks>
    public virtual ReplicaKind PreparedFor(Scenario scenario, RunSettings run) => this;

    /// <summary>The prepared kind, with whatever it must do otherwise because of what earlier runs left in the store.</summary>
    public virtual ReplicaKind ContinuingFrom(IStore store) => this;

    public abstract IReplicaHost CreateHost(int replica, ReplicaSetup setup);

    public abstract Judge CreateJudge(Observer observer);

    /// <summary>Gives a run's way of making one generated update at a replica, which is up when it is called.</summary>
    public abstract Func<UpdateOrder, Task> CreateUpdates(Driver driver);

    /// <summary>Whether the replica is well placed to root a spanning tree for settling, since it resolves or commits.</summary>
    public abstract bool SettlesFirst(int replica);

    /// <summary>
    /// Whether a correct protocol survives this replica's restore or retirement. Random faults and stress spare one that it does
    /// not.
    /// </summary>
    public virtual bool CanBeRestored(int replica) => true;

    /// <summary>
    /// Gives a way to invent, for a stress script, the next step that reads or changes data at a named replica. It may add to
    /// the scenario what its steps need, such as a schema.
    /// </summary>
    public abstract Func<string, JObject> InventSteps(JObject scenario, SeededRandom random);

    /// <summary>
    /// A step, without its replica, that writes to a key: for a search to retell a traced update with this cause, or to make one
    /// up. Null if this kind's updates cannot be told by their keys.
    /// </summary>
    public virtual JObject? KeyedWrite(string key, int number, string? cause) => null;

    /// <summary>Which of these settings the analytical model does not describe, or null.</summary>
    public virtual string? ObjectionToModel(Scenario scenario) => null;
}

/// <summary>A generated update. Without a key, the kind draws evenly from the workload's items.</summary>
internal readonly record struct UpdateOrder(int Replica, string? Key = null);

/// <summary>The command that sheds history, the step that sends it, and what a trace says the replica does.</summary>
internal sealed record Compaction(Command Command, string Verb, string Description);
