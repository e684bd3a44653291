using ActorReplicas.Emulator;

namespace ActorReplicas.Papers;

/// <summary>Sections 3.4 and 5 of the conflict-rate paper.</summary>
internal static class IdenticalConflicts
{
    private const string Tenth = "The paper says \"up to\" and \"about\", so a tenth of its value is allowed.";
    private const string WhoseRates = "It does not say whose rates it gives. Each replica's, with no updates at the weekend, "
        + "were chosen because they come nearest.";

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
        ])
        {
            Footnotes =
            [
                "Figure 10's middle row prints 2010 and 1100 for replicas 3 and 4. That is a misprint: they take no part in "
                    + "that row's sync, so they keep the first row's 1110 and 2010.",
            ],
        };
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
            Claim.Bound("90% of updates at 10% of replicas", 10, isKept: true, visible, "The paper's own bound."),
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
        var ratios = experiment.Points().ConvertAll(point => (double)point.Parameters["workload.ratio"]!);
        var (peakRatio, peak) = ratios.Zip(all).MaxBy(point => point.Second.Mean);
        var ofFour = runner.Model(4).FindPeak();
        Claim Low(string what, double rate) => Claim.Bound(
            $"other conflicts at {what}: % of their peak", 25, isKept: true, new(100 * rate / others.Max()),
            "The paper says only that they are low. Low is taken as at most a quarter of the peak.").Saying("low");
        return new("Figure 15: 50 replicas with locality, by the ratio of updates to syncs",
        [
            Claim.Bound("% identical at ratio 0.01", 50, isKept: false, shares[0], Claim.PlottedOnly).Saying("most"),
            Claim.Steady("% identical, ratio 0.01 to 1", "falls", rises: false, shares[..3]),
            Claim.Bound("% identical at ratio 1", 10, isKept: true, shares[2], "The paper's bound for Figure 14.").Saying("low"),
            Low("0.01", others[0]),
            Low("100", others[^1]),
            Claim.Trend(
                "peak against 4 replicas", "higher, further left", $"{100 * peak.Mean:0}% at {peakRatio}",
                $"{100 * ofFour.ConflictRate:0.0}% at {ofFour.Ratio:0.00}",
                peak.Mean > ofFour.ConflictRate && peakRatio < ofFour.Ratio, Claim.PlottedOnly),
        ],
        experiment.Stack("Figure 15: 50 replicas with locality"));
    }

    public static Exhibit WorkingWeek(ExperimentRunner runner)
    {
        var week = runner.Run("conflicts-figure-16");
        var steady = runner.Run("conflicts-figure-14");
        var weekly = Shares(week).MaxBy(share => share.Mean);
        var usual = Shares(steady).MaxBy(share => share.Mean);
        var ratio = week.Along(Metric.Updates)[^1] / week.Along(Metric.Syncs)[^1];
        return new("Figure 16: the highest % of conflicts that are identical in a working week, at 4 to 50 replicas",
        [
            Claim.Trend("against Figure 14", "far more", $"{weekly} against {usual}", "more, beyond noise",
                weekly.Mean - weekly.Noise > usual.Mean + usual.Noise, Claim.PlottedOnly).Fitted(WhoseRates),
            Claim.Near("the highest", 48, weekly, 4.8, Tenth).Fitted(WhoseRates),
            Claim.Near("updates for each sync, overall", 0.86, ratio, 0.086, Tenth).Fitted(WhoseRates),
        ],
        week.Stack("Figure 16: a working week"));
    }

    private static List<Sample> Shares(Experiment experiment) =>
        [.. experiment.Along(Metric.IdenticalConflictRate)
            .Zip(experiment.Along(Metric.ConflictRate), (identical, all) => identical / all * 100)];
}
