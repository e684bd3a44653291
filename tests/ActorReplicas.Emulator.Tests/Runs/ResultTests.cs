using ActorReplicas.Emulator.Runs;
using ActorReplicas.Protocols;
using ActorReplicas.Scenarios;

namespace ActorReplicas.Emulator.Tests.Results;

public sealed class ResultTests
{
    private const string Modelled = "replicas = 4, conflicts.identical = resolve, workload { kind = events, events = 10 }";

    [Fact]
    public void The_interval_is_Students()
    {
        var tally = new Tally();
        foreach (var sample in new[] { 1.0, 2, 3, 4, 5 })
            tally.Add(sample);

        // t is 2.7764451 for four degrees of freedom, and the standard error is the root of a half.
        Assert.Equal(3 + (2.7764451 * Math.Sqrt(0.5)), tally.Estimate().High.Value, 1e-6);
    }

    [Fact]
    public void Run_k_uses_the_seed_plus_k_less_one()
    {
        const string Scenario = "workload { kind = events, events = 200 }, seed = 40, runs = 2";

        Assert.Equal(
            (Emulate.Once(Scenario, 40).Metrics["updates"] + Emulate.Once(Scenario, 41).Metrics["updates"]) / 2,
            Emulate.All(Scenario).Points[0].Metrics["updates"].Mean);
    }

    [Theory]
    [InlineData("seed = 2")]
    [InlineData("network.latency = 1ms")]
    [InlineData("script = [{ do = put, replica = r1, key = x, value = 2 }]")]
    [InlineData("protocol = version-vector")]
    public void The_digest_changes_with_what_happens(string change)
    {
        const string Scenario = "script = [{ do = put, replica = r1, key = x, value = 1 }], workload { kind = rounds }\n";

        Assert.NotEqual(Emulate.All(Scenario).Points[0].Digest, Emulate.All(Scenario + change).Points[0].Digest);
    }

    [Theory]
    [InlineData("workload { kind = events, events = 20000, ratio = 2, items = 5 }")]
    [InlineData("workload { kind = timed, duration = 2000h, updates-per-hour = 2, syncs-per-hour = 0.5, items = 2 }")]
    [InlineData("workload { kind = events, events = 20000 }, conflicts.resolution = last-writer-wins, network.latency = 1s")]
    public void The_actors_match_the_model_wherever_it_is_said_to_apply(string settings)
    {
        var point = Emulate.All($"replicas = 4, runs = 3, conflicts.identical = resolve, {settings}").Points[0];

        Assert.Equal(point.Model.ConflictRate.Value, point.Metrics["conflict-rate"].Mean, 0.006);
    }

    [Theory]
    [InlineData("topology = ring", "every replica linked")]
    [InlineData("faults.message-loss = 1%", "no faults")]
    [InlineData("replicas = 11", "2 to 10 replicas")]
    [InlineData("conflicts.identical = absorb", "identical = resolve")]
    [InlineData("conflicts.resolution = manual", "every replica to resolve")]
    [InlineData("conflicts.resolvers = 50%", "every replica to resolve")]
    [InlineData("workload.locality { updates = 90%, replicas = 10% }", "locality")]
    [InlineData("workload.items = unlimited", "fixed number of items")]
    [InlineData("workload.ratio = 0", "beyond its range")]
    [InlineData("workload = null, workload.kind = rounds", "events workload")]
    public void A_broken_assumption_is_named(string change, string note)
    {
        Assert.NotNull(Emulate.All(Modelled).Points[0].Model.ConflictRate);

        var model = Emulate.All($"{Modelled}, {change}").Points[0].Model;

        Assert.Null(model.ConflictRate);
        Assert.Contains(note, model.Note);
    }

    [Fact]
    public void An_expected_violation_must_happen_and_excuses_no_other()
    {
        const string Flawed = "flaws = [early-knowledge], faults.message-loss = 30%, workload.kind = rounds\n";

        Assert.True(Emulate.All(Flawed + "expect.violations = [knowledge, convergence, no-lost-update]").Passed);
        Assert.False(Emulate.All(Flawed + "expect.violations = [knowledge]").Passed);
        Assert.False(Emulate.All("expect.violations = [knowledge]").Passed);
    }

    [Fact]
    public void Parallel_work_keeps_its_order_and_passes_failures_on()
    {
        Assert.Equal(Enumerable.Range(0, 10_000), InOrder.Map(Enumerable.Range(0, 10_000), number => number, jobs: 5));
        Assert.Throws<DivideByZeroException>(
            () => InOrder.Map(Enumerable.Range(-50, 100), number => 1 / number, jobs: 3).ToList());
    }
}
