using ActorReplicas.Cli.Output;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Papers;
using ActorReplicas.Protocols;
using ActorReplicas.Scenarios;

namespace ActorReplicas.Cli.Tests;

/// <summary>That verdicts can fail. The experiments themselves take minutes, and .ci/run runs them.</summary>
public sealed class ReproduceTests
{
    private static readonly Terminal Quiet = new(TextWriter.Null, TextWriter.Null);

    [Fact]
    public void Json_has_a_row_for_each_claim_and_open_rows_do_not_fail()
    {
        var exhibit = new ExperimentRunner(Runner.Locally(1), Quiet).Make(IdenticalConflicts.Formation);
        var json = new Reproduction { Exhibits = { (Paper.All[1], exhibit) } }.ToJson(isFull: false);
        Assert.True((bool)json["passed"]);
        Assert.Equal(["matches", "matches", "matches", "open"], json["rows"].Select(row => (string)row["verdict"]));
    }

    [Fact]
    public void An_unknown_paper_is_refused_with_the_known_ones()
    {
        var outcome = Replicas.Call("reproduce", "coda");
        Assert.Equal(2, outcome.Code);
        Assert.Contains("winfs, conflict-rates or bayou", outcome.Error);
    }

    [Fact]
    public void A_network_that_loses_nothing_does_not_reproduce_table_3()
    {
        RunExecutor executor = (file, orders) => orders.Select(order =>
            (order, Emulation.Run(order.Scenario with { Faults = file.First.Faults }, order.Seed)));
        var claims = new ExperimentRunner(executor, Quiet) { Overrides = ["runs=30"] }.Make(WinFsRobustness.Loss).Claims;
        Assert.Equal(Verdict.Fails, claims.Single(claim => claim.What == "clique, 20% lost").Verdict);
    }

    [Fact]
    public void A_failed_expectation_fails_its_exhibit_and_the_whole()
    {
        var exhibit =
            new ExperimentRunner(Runner.Locally(1), Quiet) { Overrides = ["conflicts.identical=absorb"] }.Make(IdenticalConflicts.Formation);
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
}
