using ActorReplicas.Emulator.Settings;

namespace ActorReplicas.Emulator.Driving;

/// <summary>A checked scenario, or one point of its sweep. With a seed it fixes a run.</summary>
internal sealed record Scenario
{
    public required string Name { get; init; }

    public required string Description { get; init; }

    public required Roster Roster { get; init; }

    public required Topology Topology { get; init; }

    public required ReplicaKind Kind { get; init; }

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

    /// <summary>See <see cref="ScenarioContext.Notes"/>.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>The kinds of trouble that stress leaves out of what it invents.</summary>
    public IReadOnlyList<string> Spared { get; init; } = [];

    public Choice? Choice { get; init; }

    /// <summary>The metrics that a sweep's table shows, if the scenario says.</summary>
    public IReadOnlyList<string> ShownMetrics { get; init; } = [];

    public bool HasRandomFaults => Faults.Any || Topology.OwnSettings.Values.Any(link => link.StrikesMessages);

    public IEnumerable<int> LateJoiners => Script.Select(step => step.Joiner).OfType<int>();

    public bool Purges => Script.Any(step => step.Compacts) || Faults.Has("purges");

    public bool ReadsBackStorage =>
        Script.Any(step => step.NeedsStorage) || Faults.Has("crashes") || Faults.Has("restores");
}
