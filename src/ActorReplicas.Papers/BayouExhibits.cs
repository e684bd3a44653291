using System.Text;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Reports;

namespace ActorReplicas.Papers;

/// <summary>The Bayou paper. Its times belong to its machines, so everything here is a count or a size.</summary>
internal static class BayouExhibits
{
    private const string OtherFormat = "The paper's entries and file formats are not ours, so only the shape can match.";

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
        var each = log.Zip(tentative, (size, writes) => size / writes).Skip(1).ToList();
        return new("Table 1: kilobytes stored for 1,550 entries, as 0 to all of their writes are tentative",
        [
            Shape("write log", "9 to 4,028", rises: true, log),
            Shape("checkpoint", "396 to 1", rises: false, checkpoint),
            Shape("total", "405 to 4,029", rises: true, total),
            Claim.Trend("log for each tentative write", "2.58 to 2.60", $"{each.Min():0.000} to {each.Max():0.000}", "within 5%",
                each.Max() <= each.Min() * 1.05,
                "The paper's log is proportional to its tentative writes. "
                    + "Our entries' numbers differ by up to three digits in length."),
            Claim.Open("a tentative write over a committed one", "about 10", Sample.Show(total[^1] / total[0], 2),
                "Over half of the paper's tentative write is a certificate, and it also has a merge procedure. "
                    + "These writes have neither."),
        ],
        new Chart("Table 1: storage", "tentative writes of 1,550", "kilobytes",
            [Line.Exact("checkpoint", Stroke.Layer, 0, tentative.Zip(checkpoint)),
                Line.Exact("write log", Stroke.Layer, 1, tentative.Zip(log))]));

        static Claim Shape(string what, string published, bool rises, List<double> sizes) =>
            Claim.Steady(what, published, rises, sizes.ConvertAll(size => new Sample(size))) with
            {
                Ours = $"{sizes[0]:N0} to {sizes[^1]:N0}",
                Reason = OtherFormat,
            };
    }

    public static Exhibit Undoing(ExperimentRunner runner)
    {
        var experiment = runner.Run("bayou-table-2");
        var tentative = Tentative(experiment);
        var undone = experiment.Along("rollbacks").ConvertAll(sample => sample.Mean);
        return new("Table 2: undoing and redoing, when a commit comes before all tentative writes",
        [
            Claim.Trend(
                "writes undone", "0, 50, 100, 500, 1550", string.Join(", ", undone), "exact", undone.SequenceEqual(tentative),
                "The paper's cost is proportional to the tentative writes. Exactly those must be undone, "
                    + "however many have committed."),
            Claim.Open("ms to undo and redo a write", "5.4 to 8.1", "not timed",
                "Times belong to a machine, so no verdict rests on them. BayouLogBenchmarks measures ours."),
        ]);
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
