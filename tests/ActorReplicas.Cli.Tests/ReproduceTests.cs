using ActorReplicas.Cli.Output;
using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Model;
using ActorReplicas.Papers;
using ActorReplicas.Scenarios;

namespace ActorReplicas.Cli.Tests;

/// <summary>That verdicts can fail. The experiments themselves take minutes, and .ci/run runs them.</summary>
public sealed class ReproduceTests
{
    private const string OneMoreReplica = "# The model has one replica too many.";
    private const string Absorb = "conflicts.identical=absorb";
    private const string BlindCheck = "vars.clash=\"SELECT title FROM Meetings WHERE 0 AND ? AND ? AND ?\"";
    private const string NeverOffline = "script=[]";

    private static readonly Terminal Quiet = new(TextWriter.Null, TextWriter.Null);

    /// <summary>
    /// For each exhibit: a row that a wrong setting must fail, and that setting. With none, the sweep has no effect.
    /// </summary>
    private static readonly (Func<ExperimentRunner, Exhibit> Make, string Row, string Wrong, string Smaller)[] Controls =
    [
        (WinFsEfficiency.Messages, "data messages for 8 updates", "workload.items=5", "workload.rounds=20"),
        (WinFsEfficiency.Overhead, "star of 8", null, "workload.rounds=20"),
        (WinFsEfficiency.Overwrites, "% saved at 20 updates a round", "workload.items=50", "workload.rounds=20"),
        (WinFsScalability.Convergence, "star, at every size", "workload.writers=[r2]", "sweep.replicas=[4, 64]"),
        (WinFsScalability.Scalable, "list, 32 to 64", null, ""),
        (WinFsScalability.Resolution, "64 sites: star, clique, AD, list", null, ""),
        (WinFsScalability.Resolvers, "list", null, ""),
        (WinFsScalability.Traffic, "% more, 2 to 4 sites", null, "workload.rounds=10"),
        (WinFsRobustness.Availability, "star, 80% available", null, "runs=60"),
        (WinFsRobustness.Loss, "clique, 20% lost", null, "runs=60"),
        (WinFsRobustness.Termination, "list, 5% cut", null, "runs=40"),
        (WinFsRobustness.Robust, "star, 20% lost", null, "runs=20"),
        (WinFsRobustness.Traffic, "overhead messages in a round", null, "workload.rounds=10"),
        (ConflictModels.Rates, "4 replicas: simulation, 5 ratios", null, "workload.events=1000"),
        (ConflictModels.States, "3 replicas: all identical", OneMoreReplica, ""),
        (ConflictModels.StateCounts, "3 replicas", OneMoreReplica, ""),
        (ConflictModels.Golding, "2 replicas", OneMoreReplica, ""),
        (ConflictModels.Validation, "2 to 10 replicas: simulation", null, "workload.events=1000, sweep.replicas=[2, 4]"),
        (IdenticalConflicts.Formation, "vectors of the first and last rows", Absorb, ""),
        (IdenticalConflicts.Rarity, "even updates", "workload.locality=null", "workload.events=1000, sweep.replicas=[4]"),
        (IdenticalConflicts.LowRatios, "% identical at ratio 0.01", "replicas=3", "workload.events=1500"),
        (IdenticalConflicts.WorkingWeek, "against Figure 14", Absorb, "runs=2, sweep.replicas=[4]"),
        (BayouExhibits.SampleWrite, "outcomes in commit order", BlindCheck, "runs=1"),
        (BayouExhibits.Storage, "checkpoint, %", NeverOffline, "runs=1, workload.rounds=10"),
        (BayouExhibits.Undoing, "writes undone", NeverOffline, "runs=1, workload.rounds=10"),
    ];

    [Fact]
    public void A_wrong_setting_fails_each_exhibit()
    {
        Assert.Equal(Paper.All.SelectMany(paper => paper.Exhibits).ToHashSet(),
            Controls.Select(control => control.Make).ToHashSet());
        Assert.All(Controls, control =>
        {
            var runner = new ExperimentRunner(control.Wrong is null ? AsFirstPoint : Runner.Locally(1), Quiet)
            {
                Overrides = ["runs=5", control.Smaller, control.Wrong ?? ""],
                BuildModel = (replicas, _) =>
                    ConflictModel.Build(control.Wrong == OneMoreReplica ? Math.Min(replicas + 1, 5) : replicas),
            };
            var row = runner.Make(control.Make).Claims.Single(claim => claim.What == control.Row);
            Assert.Equal((control.Row, Verdict.Fails), (row.What, row.Verdict));
        });
    }

    [Fact]
    public void A_network_that_loses_nothing_passes_no_row_of_table_3() => Assert.All(
        new ExperimentRunner(AsFirstPoint, Quiet) { Overrides = ["runs=2"] }.Make(WinFsRobustness.Loss).Claims,
        claim => Assert.True(claim.Verdict is Verdict.Differs or Verdict.Fails));

    [Fact]
    public void A_recorded_difference_does_not_fail_and_json_counts_it()
    {
        var exhibit = new ExperimentRunner(Runner.Locally(1), Quiet).Make(ConflictModels.Golding);
        var json = new Reproduction { Exhibits = { (Paper.All[1], exhibit) } }.ToJson(isFull: false);
        Assert.True((bool)json["passed"]);
        Assert.Equal(["matches", "differs", "differs"], json["rows"].Select(row => (string)row["verdict"]));
        Assert.Equal([1, 0, 2, 0], json["counts"].Select(count => (int)count.First));
    }

    [Theory]
    [InlineData(80, true, "FAILS")]
    [InlineData(80, false, "differs")]
    [InlineData(120, false, "FAILS")]
    [InlineData(70, true, "matches")]
    public void Under_other_draws_a_row_fails_only_beyond_their_noise(double ours, bool isRecordedRun, string verdict)
    {
        var claim = Claim.Near("clique, 20% lost", 62, new Sample(ours, 2, 1000), 15.5, "");
        var exhibit = new Exhibit("Table 3: % more rounds when messages are lost", [claim]);
        Assert.Equal(verdict, RecordedVerdicts.Judge(exhibit, claim, isRecordedRun).VerdictText);
    }

    [Fact]
    public void An_unknown_paper_is_refused_with_the_known_ones()
    {
        var outcome = Replicas.Call("reproduce", "coda");
        Assert.Equal(2, outcome.Code);
        Assert.Contains("winfs, conflict-rates or bayou", outcome.Error);
    }

    [Fact]
    public void A_failed_expectation_fails_its_exhibit_and_the_whole()
    {
        var exhibit =
            new ExperimentRunner(Runner.Locally(1), Quiet) { Overrides = [Absorb] }.Make(IdenticalConflicts.Formation);
        Assert.Equal(("checks of conflicts-figures-8-10", Verdict.Fails), (exhibit.Claims[^1].What, exhibit.Claims[^1].Verdict));
        Assert.False(new Reproduction { Exhibits = { (Paper.All[1], exhibit) } }.Passed);
    }

    [Fact]
    public void Full_applies_the_scenarios_own_overrides()
    {
        var experiment = new ExperimentRunner((_, _) => [], Quiet) { IsFull = true }.Run("conflicts-figure-13");
        Assert.Equal(["workload.events=100000"], experiment.File.Overrides);
    }

    [Fact]
    public void A_sample_recovers_its_standard_error_and_admits_only_what_is_near()
    {
        var tally = new Tally();
        Array.ForEach([1.0, 2, 3, 4, 5], tally.Add);
        var sample = Sample.Of(tally.Estimate(), 5);
        Assert.Equal(Math.Sqrt(0.5), sample.Error, 6);
        Assert.Equal("3.0 ± 2.0", sample.ToString());

        // Student's t for 99.9% at four degrees of freedom is 8.610.
        Assert.True(sample.Admits(3 + (8.60 * sample.Error)));
        Assert.False(sample.Admits(3 + (8.62 * sample.Error)));
        Assert.False(new Sample(double.NaN).Admits(0));
    }

    private static IEnumerable<(RunOrder, RunResult)> AsFirstPoint(ScenarioFile file, IEnumerable<RunOrder> orders)
    {
        Dictionary<long, RunResult> results = [];
        return orders.Select(order => (order, results.GetValueOrDefault(order.Seed)
            ?? (results[order.Seed] = Emulation.Run(file.First, order.Seed))));
    }
}
