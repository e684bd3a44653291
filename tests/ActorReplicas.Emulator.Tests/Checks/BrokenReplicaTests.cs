using System.Collections.Immutable;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Protocols;
using ActorReplicas.Protocols.WinFs;

namespace ActorReplicas.Emulator.Tests.Checks;

/// <summary>Each check must fire for a replica broken in its way, and hold for the same script unbroken.</summary>
public sealed class BrokenReplicaTests
{
    private const string Put = "{ do = put, replica = a, key = x, value = 1 }";
    private const string Sync = "{ do = sync, between = [b, a] }";
    private const string Concurrent = $"{Put}, {{ do = put, replica = b, key = x, value = 2 }}, {Sync}";
    private const string Overwrite = $"{Put}, {Sync}, {{ do = put, replica = a, key = x, value = 2 }}, {Sync}";

    private static readonly Dictionary<string, Func<ReplicaSetup, IReplica>> Breakages = new()
    {
        ["deaf"] = setup => new Broken(setup) { Tamper = message => message is InitMessage ? message : null },
        ["sends everything"] = setup =>
            new Broken(setup) { Tamper = message => message is WinFsInit ? new WinFsInit(Knowledge.Empty, []) : message },
        ["always overwrites"] = setup =>
            new Broken(setup) { Tamper = WithPredecessors(Knowledge.Empty.With([new(0, 1), new(1, 1)])) },
        ["never overwrites"] = setup => new Broken(setup) { Tamper = WithPredecessors(Knowledge.Empty) },
        ["claims without data"] = setup => new Broken(setup)
        {
            Tamper = message =>
                message switch { WinFsData => null, WinFsComplete end => new WinFsComplete(end.Answer, 0, null), _ => message },
        },
        ["ignores updates"] = setup => new Broken(setup) { IgnoresUpdates = true },
        ["stores nothing"] = setup => new Broken(new ReplicaSetup(setup.Site, setup.Items)),
        ["comes to hold a version twice"] = setup => new Broken(setup) { DoublesOnPull = setup.Site == 0 },
        ["throws"] = setup => new Broken(setup) { Tamper = _ => throw new InvalidOperationException("oops") },
        ["purges its knowledge too"] = setup => new Broken(setup) { PurgesEverything = true },
    };

    [Theory]
    [InlineData("convergence", "deaf", Put)]
    [InlineData("no-lost-update", "deaf", Put)]
    [InlineData("no-lost-update", "ignores updates", Put)]
    [InlineData("no-lost-update", "stores nothing", Put + ", { do = crash, replica = a }")]
    [InlineData("no-lost-update", "always overwrites", Concurrent)]
    [InlineData("conflict-accuracy", "always overwrites", Concurrent)]
    [InlineData("conflict-accuracy", "never overwrites", Overwrite)]
    [InlineData("conflict-accuracy", "comes to hold a version twice", Put)]
    [InlineData("knowledge", "claims without data", Put)]
    [InlineData("at-most-once", "sends everything", Overwrite)]
    [InlineData("no-resurrection", "purges its knowledge too",
        $"{Put}, {Sync}, {{ do = delete, replica = a, key = x }}, {{ do = purge, replica = a }}")]
    [InlineData("protocol-error", "throws", Put)]
    public void The_check_fires(string check, string breakage, string script)
    {
        var scenario = $"replicas = [a, b], conflicts.resolution = manual, script = [{script}]";
        Emulate.Passing(scenario);

        var result = Emulate.Once(
            $"{scenario}, protocol = broken", userCode: new UserCode(new Protocol(Breakages[breakage])));

        Assert.Contains(check, result.Checks());
    }

    [Fact]
    public void A_violation_names_the_seed_the_time_the_replicas_and_the_item()
    {
        var result = Emulate.Once(
            $"replicas = [a, b], flaws = [early-knowledge], script = [{Put}, {{ do = pull, replica = b, from = a, lose = [x] }}]",
            seed: 7);

        var violation = result.Violations[0];
        Assert.Equal(("knowledge", 7, TimeSpan.FromSeconds(2), "b", "x"),
            (violation.Check, violation.Seed, violation.Time, violation.Replicas.Single(), violation.Item));
    }

    [Fact]
    public void Replicas_that_never_stop_changing_are_stopped_at_the_bound()
    {
        var restless = new Protocol(setup => new Broken(setup) { WritesOnPull = true });

        var result = Emulate.Once("replicas = 2, protocol = broken", userCode: new UserCode(restless));

        Assert.Contains(
            result.Violations, violation => violation.Check == "convergence" && violation.Message.Contains("did not settle"));
    }

    private static Func<SyncMessage, SyncMessage> WithPredecessors(Knowledge predecessors) =>
        message => message is WinFsData data
            ? new WinFsData(data.Version, predecessors.With(data.Version.Id), data.Answer, data.Index)
            : message;

    private sealed record Protocol(Func<ReplicaSetup, IReplica> Create) : IProtocol
    {
        public string Name => "broken";

        public IReplica CreateReplica(ReplicaSetup setup) => Create(setup);
    }

    private sealed class Broken(ReplicaSetup setup) : IItemReplica
    {
        private IItemReplica _inner = (IItemReplica)WinFsProtocol.Correct.CreateReplica(setup);
        private bool _hasPulled;

        public Func<SyncMessage, SyncMessage> Tamper { get; init; } = message => message;

        public bool IgnoresUpdates { get; init; }

        public bool PurgesEverything { get; init; }

        public bool WritesOnPull { get; init; }

        public bool DoublesOnPull { get; init; }

        public IKnowledge Knowledge => _inner.Knowledge;

        public ImmutableArray<ItemVersion> Read(ItemKey item) =>
            DoublesOnPull && _hasPulled ? [.. _inner.Read(item), .. _inner.Read(item)] : _inner.Read(item);

        public void Execute(Command command, TimeSpan now, IEffects effects)
        {
            if (!IgnoresUpdates)
                _inner.Execute(command, now, effects);
            if (PurgesEverything && command is Purge)
                _inner = (IItemReplica)WinFsProtocol.Correct.CreateReplica(setup);
        }

        public void Pull(int session, IEffects effects)
        {
            _hasPulled = true;
            _inner.Pull(session, effects);
        }

        public void Receive(int session, SyncMessage message, IEffects effects)
        {
            if (Tamper(message) is { } tampered)
                _inner.Receive(session, tampered, effects);
            if (!WritesOnPull || message is not CompleteMessage)
                return;
            _inner.Execute(new Update(setup.Items["x"], Content.Of(session)), TimeSpan.Zero, effects);
            effects.Observe(new ItemChanged(setup.Items["x"]));
        }

        public void EndBatch(IEffects effects) => _inner.EndBatch(effects);
    }
}
