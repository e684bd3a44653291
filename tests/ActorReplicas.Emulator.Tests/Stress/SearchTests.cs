using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Protocols;
using ActorReplicas.Scenarios;
using ActorReplicas.Search.Explore;
using ActorReplicas.Search.Stress;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Tests.Stress;

public sealed class SearchTests
{
    [Theory]
    [InlineData("winfs", "early-knowledge")]
    [InlineData("winfs", "no-predecessors")]
    [InlineData("winfs", "blind-purge")]
    [InlineData("winfs", "blind-overwrite")]
    [InlineData("bayou", "skip-rollback")]
    public void Stress_finds_a_flaw_and_shrinks_it_to_a_script_that_passes_without_it(string protocol, string flaw)
    {
        var failures = Stress($"replicas = 5, protocol = {protocol}, flaws = [{flaw}]", 300).Failures;

        Assert.NotEmpty(failures);
        Assert.All(failures, failure =>
        {
            Assert.InRange(failure.Shrunk.Steps().Count, 1, 12);
            Assert.Contains(failure.Violation.Check, Replay(failure.Shrunk).Checks());
            Assert.Empty(Replay(failure.Shrunk, "flaws = []").Violations);
        });
    }

    [Theory]
    [InlineData(
        "winfs", "deleted by full enumeration", "version ignored by explicit predecessors", "identical conflict absorbed")]
    [InlineData("version-vector", "known version ignored", "identical conflict absorbed")]
    [InlineData("bayou", "log truncated")]
    public void A_correct_protocol_survives_faults_that_really_strike(string protocol, params string[] paths)
    {
        var result = Stress($"replicas = 5, protocol = {protocol}", 300);

        Assert.Empty(result.Failures.Select(failure => ScenarioJson.Write(failure.Shrunk, ".", [failure.Violation.ToString()])));
        Assert.Equal(15, result.Repeated);
        Assert.Empty(paths.Concat(["crash during a session", "restore", "partition", "message duplicated",
            "overlapping sessions"]).Except(result.Reached.Keys));
    }

    [Fact]
    public void A_failing_workload_is_retold_as_a_short_script()
    {
        var failure = Stress("replicas = 6, flaws = [early-knowledge], workload { kind = rounds, rounds = 30, "
            + "updates-per-round = 3 }", 5).Failures[0];

        Assert.Null(failure.Shrunk["workload"]);
        Assert.InRange(failure.Shrunk.Steps().Count, 1, 4);
    }

    [Fact]
    public void A_users_workload_gets_varied_faults_and_keeps_those_that_it_sets()
    {
        var result =
            Stress("replicas = 4, faults.crashes = 0%, workload { kind = events, events = 150, items = 3, deletes = 20% }", 60);

        Assert.Empty(result.Failures);
        Assert.Contains("partition", result.Reached.Keys);
        Assert.DoesNotContain("crashes at random", result.Reached.Keys);
    }

    [Fact]
    public void A_resolver_that_is_not_a_pure_function_is_caught()
    {
        var file = Emulate.File("replicas = 3, conflicts.resolution = counting, workload { kind = events, events = 50 }",
            new UserCode(new Counting()));

        Assert.Equal("determinism", new StressTest(file, SeedTrial.Locally(jobs: 1)).Run([1]).Failures.Single().Violation.Check);
    }

    [Theory]
    [InlineData("winfs")]
    [InlineData("version-vector")]
    [InlineData("bayou")]
    public void Exploring_a_correct_protocol_is_complete_and_merges_states(string protocol)
    {
        var result = Explore($"replicas = 3, protocol = {protocol}");

        Assert.Equal((true, null), (result.IsComplete, result.Failure));
        Assert.True(result.States < result.Transitions);
    }

    [Theory]
    [InlineData("early-knowledge", 5)]
    [InlineData("no-predecessors", 15)]
    public void Exploring_finds_a_flaw_by_a_shortest_schedule(string flaw, int steps)
    {
        var (violation, scenario) = Explore($"replicas = 3, flaws = [{flaw}]").Failure.Value;

        Assert.Equal(steps, scenario.Steps().Count);
        Assert.Contains(violation.Check, Replay(scenario).Checks());
        Assert.Empty(Replay(scenario, "flaws = []").Violations);
    }

    [Fact]
    public void Exploring_interleaves_steps_with_the_same_time_and_no_others()
    {
        const string Script = """
            replicas = [a, b], flaws = [blind-overwrite]
            script = [{ do = put, replica = a, key = x, value = 1 }, { do = pull, replica = b, from = a, time = 5s }, { do = put, replica = b, key = x, value = 2, time = TIME }]
            """;

        Assert.NotNull(Explore(Script.Replace("TIME", "5s")).Failure);
        Assert.Null(Explore(Script.Replace("TIME", "6s")).Failure);
    }

    [Fact]
    public void Exploring_says_when_it_stopped_at_its_bound()
    {
        var result = Explore("replicas = 3", new SearchBounds(MaxStates: 20, MaxLosses: null));

        Assert.Equal((20, false), (result.States, result.IsComplete));
    }

    [Fact]
    public void A_scripts_expectations_apply_when_nothing_may_be_lost()
    {
        const string Script = "replicas = [a, b], script = [{ do = put, replica = a, key = x, value = 1 }, { do = pull, replica "
            + "= b, from = a }, { do = expect, replica = b, key = x, value = 2 }]";

        Assert.Null(Explore(Script).Failure);
        Assert.Equal("expect", Explore(Script, new SearchBounds(1000, MaxLosses: 0)).Failure.Value.Violation.Check);
    }

    private static StressResult Stress(string scenario, int seeds) =>
        new StressTest(Emulate.File(scenario), SeedTrial.Locally(jobs: 2))
            .Run(Enumerable.Range(1, seeds).Select(seed => (long)seed));

    private static SearchResult Explore(string scenario, SearchBounds bounds = null) =>
        new Explorer(Emulate.File(scenario), bounds ?? new SearchBounds(SearchBounds.DefaultStates, null), jobs: 2).Run();

    private static RunResult Replay(JObject draft, string change = "")
    {
        var scenario = Emulate.File(ScenarioJson.Write(draft, ".", ["A comment."]) + change).First;
        return Emulation.Run(scenario, scenario.Seed);
    }

    private sealed class Counting : Protocols.IConflictResolver
    {
        private int _calls;

        public string Name => "counting";

        public Protocols.Content Resolve(IReadOnlyList<Protocols.ItemVersion> siblings, Protocols.IEffects effects) =>
            Protocols.Content.Of(_calls++);
    }
}
