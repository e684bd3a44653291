using ActorReplicas.Emulator;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Scenarios;

internal sealed record ScenarioResult(string Name, IReadOnlyList<PointResult> Points)
{
    public bool Passed => Points.All(point => point.Violations.Count == 0);
}

/// <summary>All the runs of one point of a sweep.</summary>
internal sealed record PointResult
{
    public required JObject Parameters { get; init; }

    public required int Runs { get; init; }

    public required int FailedRuns { get; init; }

    public required string Digest { get; init; }

    public required OrderedDictionary<string, Estimate> Metrics { get; init; }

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
