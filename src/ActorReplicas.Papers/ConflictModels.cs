using ActorReplicas.Emulator;
using ActorReplicas.Model;
using ActorReplicas.Reports;
using ActorReplicas.Scenarios;

namespace ActorReplicas.Papers;

/// <summary>
/// Sections 3 and 4 of the conflict-rate paper: the model, and simulation beside it. Its λ is the ratio here, and its μ is 1.
/// </summary>
internal static class ConflictModels
{
    private const double SolverError = 1e-9;
    private const string WholePercents = "The paper prints whole percents.";

    private static readonly double[] Ratios = ModelReport.Ratios(0.01, 100, 40);

    public static Exhibit Rates(ExperimentRunner runner)
    {
        var experiment = runner.Run("conflicts-figures-2-5-7");
        var two = runner.Model(2).FindPeak();
        var three = runner.Model(3).FindPeak();
        var four = runner.Model(4).FindPeak();
        return new("Figures 2, 5 and 7: conflicts for each event, by the ratio of updates to syncs",
        [
            Formula("2 replicas: conflict rate", "Equation 8", runner.Model(2), state => state.ConflictRate,
                r => r * r / ((r + 2) * (r + 1) * (r + 1))),
            Formula("3 replicas: conflict rate", "Equation 12", runner.Model(3), state => state.ConflictRate,
                r => 2 * r * r * ((3 * r * r) + (11 * r) + 9) / (((2 * r) + 3) * ((3 * r) + 2) * (r + 2) * (r + 1) * (r + 1))),
            Peak("2 replicas: peak, %", 11, two),
            Peak("3 replicas: peak, %", 17, three),
            Claim.Trend(
                "4 replicas: peak against 3", "higher, further left", $"{100 * four.ConflictRate:0.0}% at {four.Ratio:0.00}",
                $"{100 * three.ConflictRate:0.0}% at {three.Ratio:0.00}",
                four.ConflictRate > three.ConflictRate && four.Ratio < three.Ratio, Claim.PlottedOnly),
            .. Enumerable.Range(2, 3)
                .Select(replicas => Agreement($"{replicas} replicas: simulation, 5 ratios", experiment.Points($"{replicas}"))),
        ],
        experiment.Chart("Figures 2, 5 and 7: the model's curves and our runs", Metric.ConflictRate));
    }

    public static Exhibit States(ExperimentRunner runner)
    {
        var likeliest = runner.Model(3).SolveStates(9).Likeliest(3).Count(state => state.ConflictingPairs > 0);
        var calm = runner.Model(4).Solve(Ratios[0]).Converged;
        var busy = runner.Model(4).Solve(Ratios[^1]).Diverged;
        return new("Figures 4 and 6: the share of time in each state",
        [
            Formula("3 replicas: all identical", "Equation 10", runner.Model(3), state => state.Converged,
                r => 4 / (((3 * r) + 2) * (r + 2) * (r + 1))),
            Formula("3 replicas: all in conflict", "Equation 11", runner.Model(3), state => state.Diverged,
                r => 2 * r * r * r / (((2 * r) + 3) * (r + 2) * (r + 1))),
            Claim.Exact("ratio 9: likeliest 3 with a conflict", 3, likeliest),
            Claim.Trend("4 replicas, ratio 0.01: all identical", "dominates", Sample.Show(calm), "over 0.5", calm > 0.5,
                Claim.PlottedOnly),
            Claim.Trend("4 replicas, ratio 100: all in conflict", "dominates", Sample.Show(busy), "over 0.5", busy > 0.5,
                Claim.PlottedOnly),
        ],
        ModelReport.States("Figure 4: 3 replicas", [.. Ratios.Select(ratio => runner.Model(3).Solve(ratio))]),
        ModelReport.States("Figure 6: 4 replicas", [.. Ratios.Select(ratio => runner.Model(4).Solve(ratio))]));
    }

    public static Exhibit StateCounts(ExperimentRunner runner)
    {
        var counts = Enumerable.Range(2, 6).ToDictionary(replicas => replicas, replicas => runner.Model(replicas).CountStates());
        var fromReachable = Math.Log10((double)counts[6].Reachable / counts[6].Permuted);
        var fromTheory = Math.Log10((double)counts[6].Theoretical / counts[6].Permuted);
        Line Counted(string name, int look, Func<Model.StateCounts, double> count) =>
            Line.Exact(name, Stroke.Observed, look, counts.Select(entry => ((double)entry.Key, count(entry.Value))));
        return new("Figure 11: the number of permuted states",
        [
            Claim.Exact("2 replicas", 3, counts[2].Permuted),
            Claim.Exact("3 replicas", 8, counts[3].Permuted),
            Claim.Exact("4 replicas", 27, counts[4].Permuted),
            Claim.Number(
                "6 replicas: orders of magnitude saved", "2 to 6", $"{fromReachable:0.0} to {fromTheory:0.0}", "whole orders",
                ((int)fromReachable, (int)fromTheory) == (2, 6),
                "Against the reachable states, and against four for each pair. The paper counts whole orders."),
            Claim.Exact("10 replicas", 488_013, runner.Model(10).States),
        ],
        new Chart("Figure 11: states", "replicas", "states",
            [Counted("in theory", 2, count => (double)count.Theoretical), Counted("reachable", 1, count => count.Reachable),
                Counted("permuted", 0, count => count.Permuted)]))
        {
            Footnotes = ["The paper tells states apart by a hash, which it says merges some that differ. Our count is exact."],
        };
    }

    public static Exhibit Golding(ExperimentRunner runner)
    {
        return new("Golding's experiment: % of states never reached by syncs alone, from all in conflict",
            [Missed(2, 33), Missed(3, 38), Missed(4, 56)]);

        Claim Missed(int replicas, double percent)
        {
            var model = runner.Model(replicas);
            var missed = 100 - (100.0 * model.SolveConvergence().States / model.States);
            return Claim.Near($"{replicas} replicas", percent, new(missed), 0.5, WholePercents);
        }
    }

    public static Exhibit Validation(ExperimentRunner runner)
    {
        var experiment = runner.Run("conflicts-figure-12");
        return new("Figure 12: the model and simulation at ratio 1",
            [Agreement("2 to 10 replicas: simulation", experiment.Points())],
            experiment.Chart("Figure 12: the model and our runs", Metric.ConflictRate));
    }

    private static Claim Formula(
        string what, string equation, ConflictModel model, Func<Equilibrium, double> ours, Func<double, double> published)
    {
        var isEqual = Ratios.All(ratio => Math.Abs(ours(model.Solve(ratio)) - published(ratio)) <= SolverError);
        var found = isEqual ? $"equal at {Ratios.Length} ratios" : "differs";
        return Claim.Number(what, equation, found, "±1e-9", isEqual, "Both are exact but for rounding.");
    }

    private static Claim Peak(string what, double percent, Equilibrium peak) =>
        Claim.Near(what, percent, new(100 * peak.ConflictRate), 0.5, WholePercents);

    /// <summary>Shows the point that comes nearest to failing.</summary>
    private static Claim Agreement(string what, List<PointResult> points)
    {
        var pairs = points.ConvertAll(
            point => (Model: point.Model.ConflictRate ?? double.NaN, Ours: Experiment.Measure(point, Metric.ConflictRate)));
        var (model, ours) = pairs.MaxBy(pair => Math.Abs(pair.Ours.Mean - pair.Model) / pair.Ours.Noise);
        return Claim.Trend(what, $"as the model: {Sample.Show(model)}", $"{ours}", $"±{Sample.Show(ours.Noise, 2)}",
            pairs.TrueForAll(pair => pair.Ours.Admits(pair.Model)),
            "The model must lie in our 99.9% interval at every point. The row shows the point that comes nearest to failing.");
    }
}
