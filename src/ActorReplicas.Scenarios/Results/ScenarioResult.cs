using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Settings;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Scenarios;

internal sealed record ScenarioResult(string Name, IReadOnlyList<PointResult> Points)
{
    /// <summary>Null if the scenario has nothing to choose.</summary>
    public Decision? Decision { get; init; }

    public bool Passed => Points.All(point => point.Violations.Count == 0) && Decision is not { Chosen: null };
}

/// <summary>All the runs of one point of a sweep.</summary>
internal sealed record PointResult
{
    public required JObject Parameters { get; init; }

    public required int Runs { get; init; }

    public required int FailedRuns { get; init; }

    public required string Digest { get; init; }

    public required OrderedDictionary<string, Estimate> Metrics { get; init; }

    /// <summary>For each group of replicas, those of <see cref="Metric.ByGroup"/> that it has.</summary>
    public IReadOnlyList<(ReplicaGroup Group, OrderedDictionary<string, Estimate> Metrics)> Groups { get; init; } = [];

    public required ModelVerdict Model { get; init; }

    /// <summary>Each with the command that replays it.</summary>
    public required IReadOnlyList<(Violation Violation, string Replay)> Violations { get; init; }

    /// <summary>The first violation of each check that the scenario expects to fail.</summary>
    public IReadOnlyList<(Violation Violation, string Replay)> ExpectedViolations { get; init; } = [];

    public required IReadOnlyList<string> Notes { get; init; }

    /// <summary>Whether the model's rate lies in the observed interval. Null without a model or an interval.</summary>
    public bool? AgreesWithModel =>
        Model.ConflictRate is { } rate && Metrics.GetValueOrDefault(Metric.ConflictRate) is { Low: { } low, High: { } high }
        ? low <= rate && rate <= high
        : null;
}
