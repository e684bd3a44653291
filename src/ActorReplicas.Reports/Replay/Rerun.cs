using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Scenarios;

namespace ActorReplicas.Reports;

/// <summary>
/// Runs are deterministic, so the one to picture can be chosen afterwards and run again, only as far as is needed.
/// </summary>
internal static class Rerun
{
    /// <summary>
    /// The first run with a violation, or else the first of the first point that failed, or else the very first.
    /// </summary>
    public static (RunOrder Order, Violation? Violation) Choose(ScenarioFile file, ScenarioResult result)
    {
        var (point, violation) = result.Points
            .SelectMany((each, index) =>
                each.Violations.Concat(each.ExpectedViolations).Select(found => (index, found.Violation)))
            .OrderBy(found => (found.Violation.Time is null, result.Points[found.index].Violations.Count == 0))
            .FirstOrDefault();
        var scenario = file.ScenarioAt(point);
        return (new RunOrder(point, scenario, violation?.Seed ?? scenario.Seed), violation?.Time is null ? null : violation);
    }

    public static Recording Fill(Recording recording, CancellationToken cancellation)
    {
        using var emulation = new Emulation(recording.Order.Scenario, recording.Order.Seed, new RunOptions { Trace = recording });
        var run = emulation.Start(new WholeRun());
        emulation.StepWhile(
            () => !run.IsCompleted && !recording.IsFull && !cancellation.IsCancellationRequested, TimeSpan.MaxValue);
        cancellation.ThrowIfCancellationRequested();
        return recording;
    }
}
