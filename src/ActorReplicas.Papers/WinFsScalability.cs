using ActorReplicas.Emulator;
using ActorReplicas.Reports;
using ActorReplicas.Scenarios;
using MathNet.Numerics.Statistics;

namespace ActorReplicas.Papers;

/// <summary>Section 5 of the WinFS paper.</summary>
internal static class WinFsScalability
{
    public const string Hub = "The paper does not say where its update is made. The star's hub was chosen, since only from "
        + "there does it take the paper's one round.";

    private const double UpdatesPerRound = 8;
    private const string OwnTest = "The paper's own test: at most 10% more rounds for twice the sites.";
    private const string TenPercent =
        "The paper prints no values. Its test of scalability takes 10% as negligible, and so does this one.";

    private static readonly string[] FastestFirst = ["star", "clique", "active-directory", "list"];

    public static Exhibit Convergence(ExperimentRunner runner)
    {
        var small = runner.Run("winfs-figure-5");
        var large = runner.Run("winfs-figure-6");
        var sites = Sites(large.Points("clique"));
        var clique = large.Along(Metric.ConvergenceRounds, "clique");
        double Fit(Func<double, double> shape) =>
            Math.Pow(Correlation.Pearson(sites.Select(shape), clique.Select(sample => sample.Mean)), 2);
        var star = large.Along(Metric.ConvergenceRounds, "star").Max(sample => sample.Mean);
        return new("Figures 5 and 6: rounds until every site has an update",
        [
            Claim.Exact("star, at every size", 1, star).Fitted(Hub),
            Claim.Trend("clique, from 4 sites up", "logarithmic", $"R² {Fit(Math.Log):0.000} for log n",
                $"beats √n ({Fit(Math.Sqrt):0.000})",
                Fit(Math.Log) > Fit(Math.Sqrt), Claim.PlottedOnly),
            Ranking(small, Metric.ConvergenceRounds),
        ],
        small.Chart("Figure 5: rounds to converge", Metric.ConvergenceRounds),
        large.Chart("Figure 6: larger networks", Metric.ConvergenceRounds));
    }

    public static Exhibit Scalable(ExperimentRunner runner)
    {
        var small = runner.Run("winfs-figure-5");
        var large = runner.Run("winfs-figure-6");
        var quadrupling =
            large.At(Metric.ConvergenceRounds, "clique", "1024") / large.At(Metric.ConvergenceRounds, "clique", "256");
        var root = Math.Sqrt(quadrupling.Mean);
        var eachDoubling = new Sample(root, quadrupling.Error / (2 * root), quadrupling.Runs).PercentOver(new(1));
        return new("The test of \"scalable\": % more rounds for twice the sites",
        [
            Doubling(small, Metric.ConvergenceRounds, "star").Fitted(Hub),
            Doubling(small, Metric.ConvergenceRounds, "list"),
            Doubling(small, Metric.ConvergenceRounds, "clique"),
            Claim.Bound("clique, each doubling of 256 to 1,024", 10, isKept: true, eachDoubling, OwnTest),
            Doubling(small, Metric.ConvergenceRounds, "active-directory"),
        ])
        {
            Footnotes =
            [
                "Rounds that grow as a logarithm pass the paper's test only from about 1,000 sites on.",
                "Our Active Directory topology follows the paper's description, since it does not list the links.",
            ],
        };
    }

    public static Exhibit Resolution(ExperimentRunner runner)
    {
        var conflict = runner.Run("winfs-figure-7");
        var update = runner.Run("winfs-figure-5");
        return new("Figure 7: rounds until all agree after 4 updates to one item",
        [
            Ranking(conflict, Metric.ResolutionRounds),
            .. FastestFirst.Select(topology => Claim.Near(
                $"{topology} of 64: % over Figure 5", 0,
                conflict.At(Metric.ResolutionRounds, topology, "64")
                    .PercentOver(update.At(Metric.ConvergenceRounds, topology, "64")),
                25, "The paper calls the two figures similar. A quarter is allowed, as for its tables.").Saying("similar")),
            .. FastestFirst.Select(topology => Doubling(conflict, Metric.ResolutionRounds, topology)),
        ],
        conflict.Chart("Figure 7: rounds to resolve", Metric.ResolutionRounds));
    }

    public static Exhibit Resolvers(ExperimentRunner runner)
    {
        var experiment = runner.Run("winfs-figure-8");
        var star = Change("star");
        var list = Change("list");
        var clique = Change("clique");
        return new("Figure 8: % more rounds to resolve when all 10 sites can than when one can",
        [
            Claim.Trend("star", "fewer", $"{star}", "below 0", star.Mean + star.Noise < 0, Claim.PlottedOnly),
            Claim.Trend("list", "fewer", $"{list}", "below 0", list.Mean + list.Noise < 0, Claim.PlottedOnly),
            Claim.Near("clique", 0, clique, 10, TenPercent).Saying("no change"),
        ],
        experiment.Chart("Figure 8: rounds to resolve", Metric.ResolutionRounds));

        Sample Change(string topology) => experiment.At(Metric.ResolutionRounds, topology, "100%")
            .PercentOver(experiment.At(Metric.ResolutionRounds, topology, "10%"));
    }

    public static Exhibit Traffic(ExperimentRunner runner)
    {
        var experiment = runner.Run("winfs-figure-9");
        var sites = Sites(experiment.Points("100"));
        var plain = PerSite("unlimited");
        var overwriting = PerSite("100");
        var early = overwriting[1].PercentOver(overwriting[0]);
        var late = overwriting[^1].PercentOver(overwriting[^2]);
        return new("Figure 9: messages for each site in a round of 8 updates",
        [
            Claim.Expected("64 sites, without overwrites", Analytic(sites[^1]), plain[^1]),
            Claim.Trend("64 sites, with overwrites", $"below {Sample.Show(Analytic(sites[^1]), 4)}", $"{overwriting[^1]}",
                "below at 2 to 64",
                sites.Zip(overwriting).All(point => point.Second.Mean < Analytic(point.First)), Claim.PlottedOnly),
            Claim.Trend("% more, 2 to 4 sites", "rises fast", $"{early}", "over 10", early.Mean > 10, TenPercent),
            Claim.Trend("% more, 32 to 64 sites", "levels off", $"{late}", "at most 10", late.Mean <= 10, TenPercent),
        ],
        new Chart("Figure 9: messages for each site in a round", "sites", "messages",
        [
            Line.Exact("the paper's formula", Stroke.Curve, 0,
                Enumerable.Range(2, (int)sites[^1] - 1).Select(count => ((double)count, Analytic(count)))),
            new Line("no overwrites", Stroke.Points, 0, [.. sites.Zip(plain, (count, sample) => (count, sample.Estimate))]),
            new Line("100 items", Stroke.Observed, 1, [.. sites.Zip(overwriting, (count, sample) => (count, sample.Estimate))]),
        ]));

        static double Analytic(double sites) => (WinFsEfficiency.Equation1(sites) + ((sites - 1) * UpdatesPerRound)) / sites;

        List<Sample> PerSite(string items) => experiment.Points(items).ConvertAll(point =>
            (Experiment.Measure(point, Metric.OverheadPerRound)
                + (Experiment.Measure(point, Metric.DataPerUpdate) * UpdatesPerRound))
            * (1 / point.Metrics[Metric.Replicas].Mean));
    }

    /// <summary>The paper calls every topology scalable but the list.</summary>
    private static Claim Doubling(Experiment experiment, string metric, string topology) => Claim.Bound(
        $"{topology}, 32 to 64", 10, isKept: topology != "list",
        experiment.At(metric, topology, "64").PercentOver(experiment.At(metric, topology, "32")), OwnTest);

    private static List<double> Sites(List<PointResult> points) =>
        points.ConvertAll(point => point.Metrics[Metric.Replicas].Mean);

    private static Claim Ranking(Experiment experiment, string metric)
    {
        List<Sample> rounds = [.. FastestFirst.Select(topology => experiment.At(metric, topology, "64"))];
        return Claim.Steady("64 sites: star, clique, AD, list", "in this order", rises: true, rounds) with
        {
            Ours = string.Join(", ", rounds.Select(sample => Sample.Show(sample.Mean, 2))),
        };
    }
}
