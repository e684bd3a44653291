using System.Text;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Reports;

namespace ActorReplicas.Papers;

/// <summary>The Bayou paper. Its times belong to its machines, so everything here is a count or a size.</summary>
internal static class BayouExhibits
{
    private const string OtherFormat = "The paper's entries and file formats are not ours, so sizes are compared as shares of "
        + "their largest, to within one point.";

    // Table 1, in kilobytes, for 0, 50, 100, 500 and 1,550 tentative writes.
    private static readonly double[] PublishedLog = [9, 129, 259, 1302, 4028];
    private static readonly double[] PublishedCheckpoint = [396, 384, 371, 269, 1];

    public static Exhibit SampleWrite(ExperimentRunner runner)
    {
        var experiment = runner.Run("bayou-figure-3");
        var held = experiment.Result.Passed;
        return new("Figure 3: the sample write, made at four replicas at once",
        [
            Claim.Trend("outcomes in commit order", "13:30, 15:00, 9:30, error log", held ? "the same" : "others", "exact", held,
                "They follow from the write's text, and the scenario expects each of them."),
        ]);
    }

    public static Exhibit Storage(ExperimentRunner runner)
    {
        var experiment = runner.Run("bayou-table-1");
        var tentative = Tentative(experiment);
        var sizes = tentative.Select((_, point) => Kilobytes(experiment.File.ScenarioAt(point), runner.Cancellation)).ToList();
        var log = sizes.ConvertAll(size => size.Log);
        var checkpoint = sizes.ConvertAll(size => size.Checkpoint);
        List<double> total = [.. log.Zip(checkpoint, (one, other) => one + other)];
        return new("Table 1: what 1,550 entries take to store, as 0, 50, 100, 500 and all of their writes are tentative",
        [
            Shares("write log, %", PublishedLog, log),
            Shares("checkpoint, %", PublishedCheckpoint, checkpoint),
            Claim.Near("a tentative write over a committed one", 10, new(total[^1] / total[0]), 1,
                "The paper says \"about\", so a tenth of its value is allowed. As there, each write has a certificate and a "
                    + "merge procedure."),
        ],
        new Chart("Table 1: storage", "tentative writes of 1,550", "kilobytes",
            [Line.Exact("checkpoint", Stroke.Layer, 0, tentative.Zip(checkpoint)),
                Line.Exact("write log", Stroke.Layer, 1, tentative.Zip(log))]))
        {
            Footnotes =
                [$"In kilobytes, the paper's total goes from 405 to 4,029, and ours from {total[0]:N0} to {total[^1]:N0}."],
        };

        static Claim Shares(string what, double[] published, List<double> ours) => Claim.Number(
            what, Show(published), Show(ours), "±1",
            Percents(published).Zip(Percents(ours)).All(pair => Math.Abs(pair.First - pair.Second) <= 1), OtherFormat);

        static IEnumerable<double> Percents(IReadOnlyList<double> sizes) => sizes.Select(size => 100 * size / sizes.Max());

        static string Show(IReadOnlyList<double> sizes) => string.Join(", ", Percents(sizes).Select(percent => $"{percent:0}"));
    }

    public static Exhibit Undoing(ExperimentRunner runner)
    {
        var experiment = runner.Run("bayou-table-2");
        var tentative = Tentative(experiment);
        var undone = experiment.Along("rollbacks").ConvertAll(sample => sample.Mean);
        return new("Table 2: undoing and redoing, when a commit comes before all tentative writes",
        [
            Claim.Trend(
                "writes undone", "every tentative one", string.Join(", ", undone), string.Join(", ", tentative),
                undone.SequenceEqual(tentative),
                "The paper's cost follows the number of tentative writes. Exactly those must be undone, "
                    + "however many have committed."),
        ])
        {
            Footnotes =
            [
                "The table gives times, from 5.4 to 8.1 ms to undo and redo a write. They belong to its machines, so there is "
                    + "nothing to compare. BayouLogBenchmarks measures ours.",
            ],
        };
    }

    private static List<double> Tentative(Experiment experiment) =>
        experiment.Points().ConvertAll(point => (double)point.Parameters["vars.writes"]!["tentative"]!);

    /// <summary>What the laptop has stored before the last settling, which would commit everything.</summary>
    private static (double Log, double Checkpoint) Kilobytes(Scenario scenario, CancellationToken cancellation)
    {
        var store = new MemoryStore();
        using var emulation = new Emulation(scenario, scenario.Seed, new RunOptions { Store = store });
        emulation.Await(new BeginRun(), cancellation);
        emulation.Await(new PlayScenario(), cancellation);
        var rows = store.Read(Row.Replica("laptop"));
        var sizes = rows.ToLookup(row => row.Key == "checkpoint",
            row => Encoding.UTF8.GetByteCount(row.Key + row.Value) / 1024.0);
        return (sizes[false].Sum(), sizes[true].Sum());
    }
}
