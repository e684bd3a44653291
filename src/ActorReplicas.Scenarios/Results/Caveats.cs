using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Workloads;
using ActorReplicas.Hocon;

namespace ActorReplicas.Scenarios;

/// <summary>What a point's verdict and means leave out, for the notes beside them.</summary>
internal static class Caveats
{
    // Below this share the means are a little too low, which docs/results.md says once for all.
    private const double NotableShare = 0.1;

    public static IEnumerable<string> Of(Scenario scenario, IReadOnlyDictionary<string, Estimate> metrics, bool isContinued)
    {
        var updates = metrics[Metric.Updates].Mean;
        var unconverged = metrics[Metric.UnconvergedUpdates].Mean;
        if (updates == 0 && !isContinued)
            yield return "Nothing was written, so the checks had nothing to judge.";
        else if (scenario.Roster.Count == 1)
            yield return "There is one replica, so nothing was synced and no check compared replicas.";

        if (unconverged > 0 && unconverged >= updates)
        {
            yield return "No update converged before the final settling, so there is no convergence time. The checks say "
                + "only that the replicas agree once every fault is lifted and all have synced.";
        }
        else if (unconverged > 0 && unconverged >= NotableShare * updates)
        {
            yield return $"{Words.Number(Math.Round(100 * unconverged / updates))}% of the updates had not converged "
                + "when the run ended. The mean convergence time leaves them out, and so is too low.";
        }
    }

    public static IEnumerable<string> OfDelays(List<string> leftOut, Scenario scenario)
    {
        var advice = scenario.Workload is TimedWorkload ? " A longer workload.wind-down gives them time." : "";
        if (leftOut.Count > 0)
        {
            yield return $"{Words.List(leftOut)} {(leftOut.Count == 1 ? "is" : "are")} left out: too many updates had "
                + $"not arrived when the run ended.{advice}";
        }
    }
}
