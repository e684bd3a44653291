using ActorReplicas.Emulator.Settings;
using ActorReplicas.Protocols;
using ActorReplicas.Scenarios;
using ActorReplicas.Search.Stress;

namespace ActorReplicas.Emulator.Tests.Engines;

public sealed class EngineStressTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_sound_engine_survives_faults_that_really_strike(bool showsSiblings)
    {
        var result = Stress("protocol = log", 30, new LogEngine { ShowsSiblings = showsSiblings });

        Assert.Empty(result.Failures.Select(failure => failure.Violation));
        string[] paths = ["pull done", "crash during a session", "restore", "wipe", "message duplicated", "overlapping sessions"];
        Assert.Empty(paths.Except(result.Reached.Keys));
    }

    [Theory]
    [InlineData("timestamp.clock = hybrid")]
    [InlineData("stress.without = [clock-skew]")]
    [InlineData("timestamp.clock = hybrid, workload { kind = events, events = 40, items = 3, deletes = 20% }")]
    public void Timestamps_are_sound_with_a_hybrid_clock_or_true_ones(string settings) =>
        Assert.Empty(Stress($"protocol = timestamp, {settings}", 50).Failures.Select(failure => failure.Violation));

    [Theory]
    [InlineData("protocol = timestamp", "clock")]
    [InlineData("protocol = timestamp, flaws = [writer-time-cursor], stress.without = [clock-skew]", "put")]
    public void Stress_finds_how_timestamps_lose_an_update(string scenario, string step)
    {
        var failure = Stress(scenario, 50).Failures.Single(failure => failure.Violation.Check == "no-lost-update");

        Assert.InRange(failure.Shrunk.Steps().Count, 2, 7);
        Assert.Contains(failure.Shrunk.Steps(), shrunk => shrunk.Does(step));
    }

    [Fact]
    public void Shrinking_tells_of_its_progress_and_stops_at_its_time_limit()
    {
        List<string> told = [];
        var file = Emulate.File("protocol = log, replicas = 3", new UserCode(new LogEngine(Bug.InventsValues)));
        var test = new StressTest(file, SeedTrial.Locally(jobs: 1))
        {
            ShrinkLimit = TimeSpan.Zero,
            Shrinking = (check, _) => told.Add(check),
        };

        var result = test.Run([1]);

        Assert.Contains("no-invented-value", told);
        Assert.InRange(result.Failures[0].Shrunk.Steps().Count, 10, 100);
        Assert.Contains(result.Notes, note => note.Contains("--shrink-for"));
    }

    [Theory]
    [InlineData("clock-skew", "clock")]
    [InlineData("restores", "restore")]
    [InlineData("wipes", "wipe")]
    [InlineData("crashes", "crash")]
    [InlineData("partitions", "partition")]
    [InlineData("blocks", "block")]
    [InlineData("offline", "offline")]
    [InlineData("purges", "purge")]
    [InlineData("duplication", "duplicate")]
    [InlineData("message-loss", "drop")]
    public void Stress_leaves_out_the_steps_of_a_kind_of_trouble(string trouble, string verb)
    {
        Assert.True(Invents("replicas = 3"));
        Assert.False(Invents($"replicas = 3, stress.without = [{trouble}]"));

        bool Invents(string scenario)
        {
            var trial = new SeedTrial(Emulate.File(scenario));
            return Enumerable.Range(1, 40).Any(seed => trial.ScenarioFor(seed).Steps().Any(step => step.Does(verb)));
        }
    }

    [Fact]
    public void Stress_leaves_a_spared_fault_out_of_a_workload_unless_the_file_sets_it()
    {
        var trial = new SeedTrial(Emulate.File(
            "replicas = 3, workload.kind = rounds, faults.duplication = 3%, stress.without = [duplication, crashes]"));

        var faults = Enumerable.Range(1, 40).Select(seed => trial.ScenarioFor(seed)["faults"]).ToList();

        Assert.All(faults, drawn => Assert.Equal(("3%", null), ((string)drawn["duplication"], drawn["crashes"])));
        Assert.Contains(faults, drawn => drawn["partitions"] is not null);
    }

    [Fact]
    public void An_unknown_kind_of_trouble_is_a_mistake() =>
        Assert.Contains("clock-skew", Emulate.Mistakes("replicas = 2, stress.without = [clock-skw]"));

    private static StressResult Stress(string scenario, int seeds, params ISyncEngine[] engines) =>
        new StressTest(Emulate.File($"replicas = 3, {scenario}", new UserCode(engines)), SeedTrial.Locally(jobs: 1))
            .Run(Enumerable.Range(1, seeds).Select(seed => (long)seed));
}
