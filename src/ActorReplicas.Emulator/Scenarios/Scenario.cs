using ActorReplicas.Emulator.Families;
using ActorReplicas.Emulator.Network;
using ActorReplicas.Emulator.Steps;
using ActorReplicas.Emulator.Workloads;

namespace ActorReplicas.Emulator.Scenarios;

/// <summary>A checked scenario, or one point of its sweep. With a seed it fixes a run.</summary>
internal sealed record Scenario
{
    public required string Name { get; init; }

    public required string Description { get; init; }

    public required Roster Roster { get; init; }

    public required Topology Topology { get; init; }

    public required Family Family { get; init; }

    public required IReadOnlyList<string> Flaws { get; init; }

    public required long Seed { get; init; }

    public required int Runs { get; init; }

    public required NetworkSettings Network { get; init; }

    public required FaultSettings Faults { get; init; }

    public required Workload? Workload { get; init; }

    public required IReadOnlyList<Step> Script { get; init; }

    public required IReadOnlyList<Expectation> Expectations { get; init; }

    /// <summary>The checks that must fail, in a scenario that is there to show a fault.</summary>
    public required IReadOnlyList<string> ExpectedViolations { get; init; }

    public IEnumerable<int> LateJoiners => Script.OfType<Join>().Select(join => join.Replica);

    public bool Purges => Script.Any(step => step is Compact) || Faults.Has("purges");

    public bool ReadsBackStorage =>
        Script.Any(step => step is Crash or Backup or Retire) || Faults.Has("crashes") || Faults.Has("restores");
}

/// <summary>The <c>network</c> section.</summary>
/// <param name="MinLatency">The least time that messages take.</param>
/// <param name="MaxLatency">The most.</param>
/// <param name="Timeout">How long a receiver waits, after the last message, for a session that will not complete.</param>
/// <param name="Straggle">How much later than the slowest message a repeated or reordered one can be.</param>
internal sealed record NetworkSettings(TimeSpan MinLatency, TimeSpan MaxLatency, TimeSpan Timeout, TimeSpan Straggle)
{
    public static NetworkSettings Read(Section network)
    {
        var (latency, most) = (network["latency"], TimeSpan.FromDays(30));
        var range = latency.Value is Hocon.HoconObject ? latency.Section() : null;
        var min = range is null
            ? latency.Duration(max: most)
            : range["min"].IfSet(least => least.Duration(max: most)) ?? TimeSpan.Zero;
        return new(min, range?["max"].Duration(min, most) ?? min, network["timeout"].Duration(max: most),
            network["straggle"].Duration(TimeSpan.FromTicks(1), most));
    }
}
