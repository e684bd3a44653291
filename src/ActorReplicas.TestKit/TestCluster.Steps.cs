using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Steps;
using ActorReplicas.Hocon;
using ActorReplicas.Kinds.Items;
using ActorReplicas.Scenarios;

namespace ActorReplicas.TestKit;

/// <content>The steps of a script, as methods.</content>
public sealed partial class TestCluster
{
    // Each step gets a moment of its own, so that a later write is later by the clock too.
    private static readonly TimeSpan BetweenSteps = TimeSpan.FromMilliseconds(1);

    private (StepReader Steps, Problems Problems)? _reader;

    /// <summary>Begins a one-way session. Its <c>init</c> is then in flight.</summary>
    public void StartPull(string replica, string from) => Start(Connection(replica, from, twoWay: false));

    /// <summary>Begins a sync: <paramref name="initiator"/> pulls, and when that has ended its partner does.</summary>
    public void StartSync(string initiator, string partner) => Start(Connection(initiator, partner, twoWay: true));

    /// <summary>Begins a one-way session and steps until it has ended.</summary>
    public void Pull(string replica, string from) => Complete(Connection(replica, from, twoWay: false));

    /// <summary>Begins a sync and steps until it has ended.</summary>
    public void Sync(string initiator, string partner) => Complete(Connection(initiator, partner, twoWay: true));

    /// <summary>Syncs whatever can be reached until nothing changes.</summary>
    public void Settle() => Complete(new Settle());

    /// <summary>Splits the network. Replicas in no group form one more.</summary>
    public void Partition(params string[][] groups) =>
        Complete(new Partition([.. groups.Select(group => Array.ConvertAll(group, IndexOf))]));

    /// <summary>Ends partitions and blocks.</summary>
    public void Heal() => Complete(new Heal());

    /// <summary>
    /// Performs any step of the script language, such as <c>do = offline, replica = a</c>, and steps until it has ended.
    /// </summary>
    public void Do(string step)
    {
        if (_reader is null)
        {
            var context = new ScenarioContext(_file.Sources, new Problems()) { Roster = Scenario.Roster };
            _reader = (new StepReader(Scenario.Kind, ReplicaKinds.StepNames, Scenario.Topology, context), context.Problems);
        }

        var (steps, problems) = _reader.Value;
        var value = HoconDocument.Parse(step, "step", _file.Sources.Input).Resolve();
        var read = steps.ReadStep(new Setting(value, null, "step", value.Position, problems));
        problems.ThrowIfAny();
        if (read is Compact && Scenario.Kind is ItemKind { CanPurge: true } kind && kind.AbsorbsIn(Scenario))
            throw new InvalidOperationException(
                "Purging is unsafe where identical conflicts are absorbed. Set conflicts.identical = resolve.");
        if (read is Join join && !Scenario.LateJoiners.Contains(join.Replica))
            throw new InvalidOperationException("A replica is absent at first only if the setup's script has its join step.");
        if (read!.Time is { } time)
            RunTo(time);
        Complete(read with { Position = null });
    }

    internal void Complete(Step step)
    {
        var done = Start(step);
        RunUntil(() => done.IsCompleted);
    }

    private Task<Reply> Start(Step step)
    {
        _emulation.StepWhile(() => true, Now + BetweenSteps);
        return Begin(step);
    }

    private Connect Connection(string first, string second, bool twoWay) =>
        Scenario.Topology.AreLinked(IndexOf(first), IndexOf(second))
        ? new Connect(IndexOf(first), IndexOf(second), twoWay)
        : throw new ArgumentException($"{first} has no link to {second}.", nameof(second));
}
