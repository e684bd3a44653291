using ActorReplicas.Emulator;
using ActorReplicas.Reports;

namespace ActorReplicas.Papers;

/// <summary>Section 4 of the WinFS paper.</summary>
internal static class WinFsEfficiency
{
    private static readonly (int Updates, double Percent)[] Table1 = [(4, 2), (8, 5), (12, 7), (16, 9), (20, 11)];

    /// <summary>The overhead messages that a clique is expected to send in a round.</summary>
    public static double Equation1(double sites) => 4 * (sites - (sites * (sites - 1) / 2 / Math.Pow(sites - 1, 2)));

    public static Exhibit Messages(ExperimentRunner runner)
    {
        var experiment = runner.Run("winfs-figure-2");
        var data = experiment.Along(Metric.DataPerUpdate);
        var overhead = experiment.Along(Metric.OverheadPerRound);
        var updates = experiment.Points().ConvertAll(point => (double)point.Parameters["workload.updates-per-round"]!);
        return new("Figure 2 and the test of \"efficient\": messages as updates grow, at 8 sites",
        [
            Claim.Exact("data messages for 8 updates", 56, experiment.At(Metric.DataPerUpdate, "8").Mean * 8),
            Claim.Trend(
                "overhead, 1 to 20 updates a round", "constant", $"{overhead[0]} to {overhead[^1]}", "equal but for noise",
                overhead.TrueForAll(sample => sample.Admits(overhead[0].Mean)), "Noise is our 99.9% interval."),
            Claim.Trend(
                "efficient: data messages per update", "does not grow", $"{data[0]} to {data[^1]}", "never rises",
                data.TrueForAll(sample => sample.Mean <= data[0].Mean),
                "The paper's own test: traffic grows at most linearly with updates."),
        ],
        new Chart("Figure 2: messages in a round", "updates in a round", "messages",
        [
            new Line("data", Stroke.Observed, 0, [.. updates.Zip(data, (count, each) => (count, (each * count).Estimate))]),
            new Line("overhead", Stroke.Observed, 1, [.. updates.Zip(overhead, (count, all) => (count, all.Estimate))]),
        ]));
    }

    public static Exhibit Overhead(ExperimentRunner runner)
    {
        var shapes = runner.Run("winfs-overhead");
        var sizes = runner.Run("winfs-figure-9");
        return new("Equation 1 and section 4.1: overhead messages in a round",
        [
            Claim.Expected("clique of 8", Equation1(8), shapes.At(Metric.OverheadPerRound, "clique")),
            Claim.Expected("clique of 4", Equation1(4), sizes.At(Metric.OverheadPerRound, "unlimited", "4")),
            Claim.Expected("clique of 64", Equation1(64), sizes.At(Metric.OverheadPerRound, "unlimited", "64")),
            Claim.Expected("star of 8", 28, shapes.At(Metric.OverheadPerRound, "star")),
            Claim.Expected("list of 8", 23, shapes.At(Metric.OverheadPerRound, "list")),
            Claim.Expected("list of 8, as simulated there", 23.9, shapes.At(Metric.OverheadPerRound, "list")),
        ])
        {
            Footnotes = ["For the list, the paper derives 23 and observes 23.9, over a number of rounds that it does not give."],
        };
    }

    public static Exhibit Overwrites(ExperimentRunner runner)
    {
        var experiment = runner.Run("winfs-figure-3");
        return new("Figure 3 and Table 1: what overwrites save",
        [
            Claim.Steady("data per update, 4 to 20 a round", "falls", rises: false, experiment.Along(Metric.DataPerUpdate)),
            .. Table1.Select(cell => Claim.Near(
                $"% saved at {cell.Updates} updates a round", cell.Percent,
                experiment.At(Metric.DataPerUpdate, $"{cell.Updates}").PercentOver(new(7)) * -1, 0.5,
                "The paper prints whole percents.")
                .Fitted("It gives no database size, and the saving depends on that: 125 items were chosen to fit.")),
        ],
        experiment.Chart("Figure 3: data messages for each update", Metric.DataPerUpdate));
    }
}
