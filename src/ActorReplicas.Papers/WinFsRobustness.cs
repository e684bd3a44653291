using ActorReplicas.Emulator;

namespace ActorReplicas.Papers;

/// <summary>Section 6 of the WinFS paper.</summary>
internal static class WinFsRobustness
{
    private const int PaperRuns = 10;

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
            .. Cells(Table2).Select(cell => Claim.Open(
                $"{cell.Topology}, {cell.Level} available", $"{cell.Percent}",
                $"{Slowdown(experiment, cell.Topology, cell.Level)}",
                "The paper gives no outage length. Reading: availability is drawn afresh in each round. "
                    + "That has no jump at 70%.")),
        ],
        experiment.Chart("Figure 10: rounds to converge", Metric.ConvergenceRounds));
    }

    public static Exhibit Loss(ExperimentRunner runner)
    {
        var experiment = runner.Run("winfs-table-3");
        return new("Table 3: % more rounds when messages are lost", [.. Cells(Table3).Select(cell =>
        {
            var ours = Slowdown(experiment, cell.Topology, cell.Level);
            var tolerance = 3 * ours.Error * Math.Sqrt(1 + ((double)ours.Runs / PaperRuns));
            return Claim.Number(
                $"{cell.Topology}, {cell.Level} lost", $"{cell.Percent}", $"{ours}", $"±{tolerance:0}",
                Math.Abs(ours.Mean - cell.Percent) <= tolerance,
                "The paper averages only ten runs, so the tolerance is wide: three standard errors of such an average, "
                    + "by our runs' spread.");
        })],
        experiment.Chart("Table 3: rounds to converge", Metric.ConvergenceRounds));
    }

    public static Exhibit Termination(ExperimentRunner runner)
    {
        var bySession = runner.Run("winfs-table-4");
        var byMessage = runner.Run("winfs-table-4-per-message");
        return new("Table 4: % more rounds when sessions are cut",
        [
            .. Cells(Table4).Select(cell => Claim.Open(
                $"{cell.Topology}, {cell.Level} of sessions", $"{cell.Percent}",
                $"{Slowdown(bySession, cell.Topology, cell.Level)}",
                "The table does not follow from the text, by which this share of sessions is cut at a random message. Reading: "
                    + "that text.")),
            .. Cells(Table4).Select(cell => Claim.Open(
                $"{cell.Topology}, {cell.Level} at each message", $"{cell.Percent}",
                $"{Slowdown(byMessage, cell.Topology, cell.Level)}",
                "A second reading: each message may cut its session, under 8 updates a round for 50 rounds. "
                + "A backlog builds up, so the figures grow with the number of rounds.")),
        ]);
    }

    public static Exhibit Robust(ExperimentRunner runner)
    {
        const string OwnTest = "The paper's own test: at most twice the rounds.";
        var unavailable = runner.Run("winfs-figure-10");
        var lossy = runner.Run("winfs-table-3");
        var cut = runner.Run("winfs-table-4");
        return new("The test of \"robust\": % more rounds",
        [
            .. Topologies.Select(
                topology => Test($"{topology}, 80% available", topology != "star", Slowdown(unavailable, topology, "80%"))),
            .. Topologies.Select(topology => Test($"{topology}, 20% lost", topology != "star", Slowdown(lossy, topology, "20%"))),
            Test("clique, 10% of sessions cut", isRobust: true, Slowdown(cut, "clique", "10%")),
            .. Topologies.Skip(1).Select(topology => Claim.Open(
                $"{topology}, 10% of sessions cut", "over 100", $"{Slowdown(cut, topology, "10%")}",
                "The paper's verdict rests on Table 4, which does not follow from its text.")),
        ]);

        static Claim Test(string what, bool isRobust, Sample ours)
        {
            var bound = isRobust ? "at most 100" : "over 100";
            return Claim.Number(what, bound, $"{ours}", bound, isRobust ? ours.Mean <= 100 : ours.Mean > 100, OwnTest);
        }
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

    private static IEnumerable<(string Topology, string Level, double Percent)> Cells((string Level, double[] Percent)[] table) =>
        Topologies.SelectMany((topology, row) => table.Select(column => (topology, column.Level, column.Percent[row])));

    /// <summary>Each sweep begins without the fault.</summary>
    private static Sample Slowdown(Experiment experiment, string topology, string level) =>
        experiment.At(Metric.ConvergenceRounds, topology, level)
            .PercentOver(experiment.Along(Metric.ConvergenceRounds, topology)[0]);
}
