using ActorReplicas.Emulator;
using ActorReplicas.Hocon;

namespace ActorReplicas.Papers;

/// <summary>Section 6 of the WinFS paper.</summary>
internal static class WinFsRobustness
{
    private const string Quarter = "The paper averages ten runs, so a quarter of its value is allowed.";
    private const string EachMessage = "The table does not follow from its text, so the reading was chosen to fit: "
        + "any message may cut its session, and 8 updates are made at the first site.";

    private static readonly string[] Topologies = ["clique", "star", "list"];

    // The percent by which convergence slows, for each topology.
    private static readonly (string Level, double[] Percent)[] Table2 =
        [("95%", [21, 77, 5]), ("90%", [26, 96, 34]), ("80%", [41, 177, 57]), ("70%", [328, 977, 199])];

    private static readonly (string Level, double[] Percent)[] Table3 =
        [("5%", [13, 60, 3]), ("10%", [26, 137, 34]), ("20%", [62, 271, 65])];

    private static readonly (string Level, double[] Percent)[] Table4 =
        [("5%", [46, 191, 62]), ("7.5%", [68, 445, 75]), ("10%", [96, 629, 140])];

    public static Exhibit Availability(ExperimentRunner runner)
    {
        var experiment = runner.Run("winfs-figure-10");
        return new("Figure 10 and Table 2: % more rounds when sites are unavailable",
        [
            .. Topologies.Select(topology =>
                Claim.Steady($"{topology}: rounds, 100% to 50% available", "rises", rises: true,
                    experiment.Along(Metric.ConvergenceRounds, topology))),
            .. Cells(Table2, "available", (topology, level) => Slowdown(experiment, topology, level), AtHub),
        ],
        experiment.Chart("Figure 10: rounds to converge", Metric.ConvergenceRounds))
        {
            Footnotes =
                ["The paper gives no outage length. Here availability is drawn afresh in each round, which has no jump at 70%."],
        };
    }

    public static Exhibit Loss(ExperimentRunner runner)
    {
        var experiment = runner.Run("winfs-table-3");
        return new("Table 3: % more rounds when messages are lost",
            [.. Cells(Table3, "lost", (topology, level) => Slowdown(experiment, topology, level), AtHub)],
            experiment.Chart("Table 3: rounds to converge", Metric.ConvergenceRounds));
    }

    public static Exhibit Termination(ExperimentRunner runner)
    {
        var byMessage = runner.Run("winfs-table-4-per-message");
        var asWritten = runner.Run("winfs-table-4");
        var literal = Topologies.Select(topology => $"{Slowdown(asWritten, topology, "10%").Mean:0}% for the {topology}");
        return new("Table 4: % more rounds when sessions are cut",
            [.. Cells(Table4, "cut", (topology, level) => Slowdown(byMessage, topology, level, Metric.Rounds), ByMessage)])
        {
            Footnotes =
            [
                $"Read as the text says, with one update and 10% of sessions cut, the slowdown is only {Words.List(literal)}.",
                "The 8 updates were chosen from 8, 20 and 40. Table 3 uses one update, and overshoots with 8.",
            ],
        };
    }

    public static Exhibit Robust(ExperimentRunner runner)
    {
        var unavailable = runner.Run("winfs-figure-10");
        var lossy = runner.Run("winfs-table-3");
        var cut = runner.Run("winfs-table-4-per-message");
        return new("The test of \"robust\": % more rounds",
        [
            .. Topologies.Select(topology => AtHub(
                topology, Test($"{topology}, 80% available", topology != "star", Slowdown(unavailable, topology, "80%")))),
            .. Topologies.Select(topology => AtHub(
                topology, Test($"{topology}, 20% lost", topology != "star", Slowdown(lossy, topology, "20%")))),
            .. Topologies.Select(topology => ByMessage(
                topology, Test($"{topology}, 10% cut", topology == "clique", Slowdown(cut, topology, "10%", Metric.Rounds)))),
        ]);

        static Claim Test(string what, bool isRobust, Sample ours) =>
            Claim.Bound(what, 100, isRobust, ours, "The paper's own test: at most twice the rounds.");
    }

    public static Exhibit Traffic(ExperimentRunner runner)
    {
        var experiment = runner.Run("winfs-figure-11");
        return new("Figure 11: messages as availability falls from 100% to 20%",
        [
            Claim.Steady("data messages for each update", "falls", rises: false, experiment.Along(Metric.DataPerUpdate)),
            Claim.Steady("overhead messages in a round", "falls", rises: false, experiment.Along(Metric.OverheadPerRound)),
        ],
        experiment.Chart("Figure 11: data messages for each update", Metric.DataPerUpdate));
    }

    private static Claim AtHub(string topology, Claim claim) => topology == "star" ? claim.Fitted(WinFsScalability.Hub) : claim;

    private static Claim ByMessage(string topology, Claim claim) => claim.Fitted(EachMessage);

    /// <summary>The three tables are tested by one rule, which no run without the fault can pass.</summary>
    private static IEnumerable<Claim> Cells(
        (string Level, double[] Percent)[] table, string fault, Func<string, string, Sample> ours,
        Func<string, Claim, Claim> read) =>
        from topology in Topologies.Index()
        from column in table
        let published = column.Percent[topology.Index]
        select read(topology.Item, Claim.Near(
            $"{topology.Item}, {column.Level} {fault}", published, ours(topology.Item, column.Level), published / 4, Quarter));

    /// <summary>Each sweep begins without the fault.</summary>
    private static Sample Slowdown(
        Experiment experiment, string topology, string level, string metric = Metric.ConvergenceRounds) =>
        experiment.At(metric, topology, level).PercentOver(experiment.Along(metric, topology)[0]);
}
