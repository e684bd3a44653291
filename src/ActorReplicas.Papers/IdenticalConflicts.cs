using ActorReplicas.Emulator;

namespace ActorReplicas.Papers;

/// <summary>Sections 3.4 and 5 of the conflict-rate paper.</summary>
internal static class IdenticalConflicts
{
    public static Exhibit Formation(ExperimentRunner runner)
    {
        var experiment = runner.Run("conflicts-figures-8-10");
        var held = experiment.Result.Passed;
        return new("Figures 8 and 10: how identical conflicts form at 4 replicas",
        [
            Claim.Exact("conflicts in the setup", 2,
                experiment.At(Metric.Conflicts).Mean - experiment.At(Metric.IdenticalConflicts).Mean),
            Claim.Exact("identical conflicts in the loop", 2, experiment.At(Metric.IdenticalConflicts).Mean),
            Claim.Number("vectors of the first and last rows", "8 vectors", held ? "the same" : "others", "exact", held,
                "The scenario expects each of them."),
            Claim.Open("middle row, replicas 3 and 4", "2010, 1100", held ? "1110, 2010" : "others",
                "A misprint: these two take no part in that row's sync, so they keep the first row's vectors."),
        ]);
    }

    public static Exhibit Rarity(ExperimentRunner runner)
    {
        var even = runner.Run("conflicts-figure-13");
        var local = runner.Run("conflicts-figure-14");
        var rare = Shares(even).MaxBy(share => share.Mean);
        var visible = Shares(local).MaxBy(share => share.Mean);
        return new("Figures 13 and 14: the highest % of conflicts that are identical, at ratio 1 and 4 to 50 replicas",
        [
            Claim.Trend("even updates", "too few to see", $"{rare}", "below locality's",
                rare.Mean + rare.Noise < visible.Mean, Claim.PlottedOnly),
            Claim.Number("90% of updates at 10% of replicas", "at most 10", $"{visible}", "at most 10", visible.Mean <= 10,
                "The paper's own bound."),
        ],
        [.. even.Stack("Figure 13: even updates"), .. local.Stack("Figure 14: 90% of updates at 10% of replicas")]);
    }

    public static Exhibit LowRatios(ExperimentRunner runner)
    {
        var experiment = runner.Run("conflicts-figure-15");
        var shares = Shares(experiment);
        var all = experiment.Along(Metric.ConflictRate);
        List<double> others =
            [.. all.Zip(experiment.Along(Metric.IdenticalConflictRate), (total, identical) => total.Mean - identical.Mean)];
        return new("Figure 15: 50 replicas with locality, by the ratio of updates to syncs",
        [
            Claim.Trend("% identical at ratio 0.01", "most", $"{shares[0]}", "over 50", shares[0].Mean > 50, Claim.PlottedOnly),
            Claim.Steady("% identical, ratio 0.01 to 1", "falls", rises: false, shares[..3]),
            Claim.Trend("other conflicts: 0.01, peak, 100", "low at both ends",
                $"{Sample.Show(others[0], 2)}, {Sample.Show(others.Max(), 2)}, {Sample.Show(others[^1], 2)}",
                "peak in between", others.Max() > Math.Max(others[0], others[^1]), Claim.PlottedOnly),
        ],
        experiment.Stack("Figure 15: 50 replicas with locality"));
    }

    public static Exhibit WorkingWeek(ExperimentRunner runner)
    {
        var week = runner.Run("conflicts-figure-16");
        var steady = runner.Run("conflicts-figure-14");
        var weekly = Shares(week).MaxBy(share => share.Mean);
        var usual = Shares(steady).MaxBy(share => share.Mean);
        return new("Figure 16: the highest % of conflicts that are identical in a working week, at 4 to 50 replicas",
        [
            Claim.Trend("against Figure 14", "far more", $"{weekly} against {usual}", "more, beyond noise",
                weekly.Mean - weekly.Noise > usual.Mean + usual.Noise, Claim.PlottedOnly),
            Claim.Open("the highest", "48", $"{weekly}",
                "The paper does not say whose rates it gives. Reading: each replica's, and no updates at the weekend."),
        ],
        week.Stack("Figure 16: a working week"));
    }

    private static List<Sample> Shares(Experiment experiment) =>
        [.. experiment.Along(Metric.IdenticalConflictRate)
            .Zip(experiment.Along(Metric.ConflictRate), (identical, all) => identical / all * 100)];
}
