using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Tests.Steps;

public sealed class ScriptTests
{
    private const string Put = "{ do = put, replica = a, key = x, value = 1 }";
    private const string Pull = "{ do = pull, replica = b, from = a }";
    private const string Has = "{ do = expect, replica = b, key = x, value = 1 }";
    private const string Lacks = "{ do = expect, replica = b, key = x, values = [] }";

    [Theory]
    [InlineData("{ do = partition, groups = [[a], [b]] }", "{ do = heal }")]
    [InlineData("{ do = partition, groups = [[a, c]] }", "{ do = partition, groups = [[a, b]] }")]
    [InlineData("{ do = block, from = a, to = b }", "{ do = heal }")]
    [InlineData("{ do = block, from = b, to = a }", "{ do = heal }")]
    [InlineData("{ do = offline, replica = a }", "{ do = online, replica = a }")]
    [InlineData("{ do = crash, replica = a }", "{ do = restart, replica = a }")]
    public void A_scripted_session_obeys_the_network(string trouble, string repair) =>
        Play($"{Put}, {trouble}, {Pull}, {Lacks}, {repair}, {Pull}, {Has}");

    [Theory]
    [InlineData("winfs")]
    [InlineData("version-vector")]
    public void A_clone_starts_from_another_replicas_backup_and_a_wiped_replica_from_nothing(string protocol) => Emulate.Passing($$"""
        protocol = {{protocol}}, replicas = [old, spare, peer]
        script = [
          { do = put, replica = old, key = early, value = 1 }, { do = backup, replica = old, name = disk }
          { do = put, replica = old, key = late, value = 2 }, { do = pull, replica = peer, from = old }
          { do = restore, replica = spare, from = old, name = disk }, { do = wipe, replica = old }
          { do = expect, replica = spare, key = early, value = 1 }, { do = expect, replica = spare, key = late, values = [] }
          { do = expect, replica = old, key = early, values = [] }
          { do = put, replica = spare, key = own, value = 3 }, { do = settle }, { do = expect, replica = old, key = late, value = 2 }
        ]
        """);

    [Fact]
    public void A_clone_that_keeps_its_sources_identity_reuses_version_numbers() => Assert.NotEmpty(Emulate.Once("""
        replicas = [a, b]
        script = [{ do = backup, replica = a, name = disk }, { do = restore, replica = b, from = a, name = disk, identity = same }
          { do = put, replica = a, key = x, value = 1 }, { do = put, replica = b, key = y, value = 2 }]
        """).Checks().Intersect(["knowledge"]));

    [Fact]
    public void Healing_one_block_leaves_the_others() => Emulate.Passing("""
        replicas = [a, b, c]
        script = [{ do = put, replica = a, key = x, value = 1 }, { do = block, from = a, to = b }, { do = block, from = a, to = c }
          { do = heal, from = a, to = b }, { do = pull, replica = b, from = a }, { do = pull, replica = c, from = a }
          { do = expect, replica = b, key = x, value = 1 }, { do = expect, replica = c, key = x, values = [] }]
        """);

    [Fact]
    public void Settling_goes_round_a_block_and_stops_at_a_partition() => Play($$"""
        {{Put}}, { do = partition, groups = [[b]] }, { do = settle }, {{Lacks}}, { do = expect, replica = c, key = x, value = 1 }
        { do = heal }, { do = block, from = a, to = b }, { do = settle }, {{Has}}
        """);

    [Fact]
    public void Steps_with_the_same_time_overlap()
    {
        var result = Play($$"""
            {{Put}}, { do = put, replica = b, key = x, value = 2 }
            { do = pull, replica = b, from = a, time = 10s }, { do = pull, replica = a, from = b, time = 10s }
            """, "network.latency = 1s");

        // One after the other, the second pull would have brought the first one's resolution.
        Assert.Equal(2, result.Metrics["conflicts"]);
    }

    [Fact]
    public void Timed_steps_play_in_order_of_time_and_not_of_writing() => Play($$"""
        {{Has}} { time = 30s }, {{Pull}} { time = 20s }, {{Lacks}} { time = 15s }, {{Put}} { time = 10s }
        """);

    [Fact]
    public void A_late_joiner_is_absent_until_its_step() =>
        Play($"{Put}, {{ do = settle }}, {{ do = join, replica = b }}, {Lacks}, {Pull}, {Has}");

    [Fact]
    public void What_only_a_retired_replica_held_is_not_missed() => Play($$"""
        {{Put}}, {{Pull}}, { do = put, replica = a, key = y, value = 2 }, { do = retire, replica = a }
        { do = restart, replica = a }, { do = settle }
        { do = expect, replica = c, key = x, value = 1 }, { do = expect, replica = c, key = y, values = [] }
        """);

    [Fact]
    public void Replicas_that_do_not_resolve_keep_and_pass_on_siblings() => Play($$"""
        {{Put}}, { do = put, replica = b, key = x, value = 2 }, { do = sync, between = [a, b] }
        { do = expect, replica = b, key = x, values = [2, 1] }
        { do = sync, between = [c, b] }, { do = expect, replica = b, key = x, value = [1, 2] }
        """, "conflicts.resolvers = [c]");

    [Theory]
    [InlineData("merge", "[1]")]
    [InlineData("manual", "[1]")]
    [InlineData("last-writer-wins", "[]")]
    public void An_update_meets_a_later_delete(string resolution, string values) => Play(
        $"{Put}, {{ do = delete, replica = b, key = x }}, {{ do = settle }}, {{ do = expect, replica = c, key = x, values "
            + $"= {values} }}",
        $"conflicts.resolution = {resolution}");

    [Fact]
    public void A_tombstone_over_an_absorbed_twin_can_be_purged_without_the_replicas_parting() => Assert.Contains("absorbing is unsafe", Play($$"""
        {{Put}}, { do = put, replica = c, key = x, value = 1 }, {{Pull}}, { do = pull, replica = b, from = c }
        { do = delete, replica = a, key = x }, {{Pull}}, { do = purge, replica = a }, { do = pull, replica = a, from = c }
        """).Notes.Single());

    [Fact]
    public void A_step_at_a_crashed_replica_leaves_a_note() =>
        Assert.Contains("a was not running", Play($"{{ do = crash, replica = a }}, {Put}").Notes.Single());

    [Theory]
    [InlineData(Has, "test.conf:1:33: Expected x at b to be 1, but it is absent.")]
    [InlineData("{ do = expect, metrics { updates.min = 1 } }", "Expected updates to be at least 1, but it is 0.")]
    [InlineData("{ do = expect, metrics.rounds = 1 }", "this run does not measure it")]
    [InlineData("{ do = expect, replica = a, key = x, vector = [1, 0, 0] }", "but it is [0, 0, 0]")]
    public void A_failed_expectation_says_what_was_found(string step, string message)
    {
        var violation =
            Assert.Single(Emulate.Once($"replicas = [a, b, c], script = [{step}], protocol = version-vector").Violations);

        Assert.Equal("expect", violation.Check);
        Assert.Contains(message, violation.Message);
    }

    private static RunResult Play(string steps, string settings = "") =>
        Emulate.Passing($"replicas = [a, b, c]\n{settings}\nscript = [{steps}]");
}
