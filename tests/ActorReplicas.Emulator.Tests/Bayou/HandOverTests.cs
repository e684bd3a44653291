using ActorReplicas.Emulator.Storage;
using ActorReplicas.Search.Stress;
using ActorReplicas.Stepping;
using CsCheck;

namespace ActorReplicas.Emulator.Tests.Bayou;

public class HandOverTests
{
    private const string Three = """
        protocol = bayou, replicas = [old, new, laptop]
        vars.hand { do = hand-over, to = new, id = hand }
        vars.put { do = put, replica = laptop, key = x, value = 1 }
        vars.stable { do = expect, replica = laptop, write = x, stable = true }

        """;

    [Theory]
    [InlineData("")]
    [InlineData("{ do = crash, replica = old }, { do = restart, replica = old }")]
    [InlineData("{ do = truncate, replica = old }")]
    [InlineData(
        "{ do = settle }, { do = truncate, replica = new }, { do = crash, replica = new }, { do = restart, replica = new }")]
    [InlineData("{ do = settle }, { do = wipe, replica = old }")]
    [InlineData("{ do = hand-over, to = laptop }, { do = hand-over, to = laptop, replica = old }, { do = settle }, ${vars.hand}")]
    public void The_heir_commits_once_the_old_primary_has_gone(string trouble) => Emulate.Passing(Three + $$"""
        script = [${vars.hand}
          {{trouble}}
          { do = settle }, { do = retire, replica = old }, ${vars.put}, { do = pull, replica = new, from = laptop }
          { do = expect, replica = new, write = x, stable = true }]
        """);

    [Fact]
    public void A_hand_over_that_is_lost_with_the_old_primary_is_noted() => Assert.Contains(
        Emulate.Passing(Three + """
            script = [${vars.hand}, { do = wipe, replica = old }, ${vars.put}, { do = settle }, ${vars.stable} { stable = false }]
            """).Notes,
        note => note.StartsWith("The hand-over to new committed, but"));

    [Theory]
    [InlineData("new", "new has retired")]
    [InlineData("old", "the primary has retired")]
    public void A_hand_over_needs_a_primary_and_an_heir(string retired, string why) => Assert.Contains(
        Emulate.Passing(Three + $"script = [{{ do = retire, replica = {retired} }}, ${{vars.hand}}]").Notes,
        note => note.Contains($"did nothing, because {why}"));

    [Fact]
    public void An_old_primary_that_is_wiped_as_itself_is_caught_giving_a_number_again() => Assert.Contains(
        "commit-order",
        Emulate.Once(Three + """
            script = [${vars.hand}, { do = settle }, { do = wipe, replica = old, identity = same }, ${vars.put} { replica = old }]
            """).Checks());

    [Fact]
    public void A_revoked_server_cannot_take_the_role() => Emulate.Passing(Three + """
        bayou.users.ann = [write]
        script = [
          { do = hand-over, replica = laptop, to = laptop, id = coup }
          { do = pull, replica = new, from = laptop }
          { do = revoke, replica = old, user = laptop, privilege = server }
          { do = settle }
          { do = expect, replica = new, write = coup, outcome = rejected }
          ${vars.hand}, { do = settle }, ${vars.put} { replica = new, client = ann }, ${vars.stable} { replica = new }
        ]
        """);

    [Fact]
    public void A_store_carries_on_from_any_point_of_a_hand_over()
    {
        var whole = new Tape();
        Emulate.Passing(
            Three + "bayou.truncate-at = 1\n" +
            "script = [${vars.put}, ${vars.hand} { replica = laptop }, { do = settle }, ${vars.put}]",
            options: new() { Store = whole });

        foreach (var kept in Enumerable.Range(1, whole.Count))
        {
            Emulate.Passing(
                Three + "script = [${vars.put}, { do = settle }, ${vars.stable}]",
                options: new() { Store = whole.CutAfter(kept) });
        }

        Emulate.Passing(
            Three + "script = [{ do = retire, replica = old }, ${vars.put}, { do = settle }, ${vars.stable}]",
            options: new() { Store = whole });
    }

    [Fact]
    public void No_number_is_stored_for_two_writes_under_any_fault()
    {
        var handOvers = 0L;
        Gen.Long[1, 1_000_000].Check(40, seed =>
        {
            var tape = new Tape();
            var random = new SeededRandom(seed, "script");
            var steps = Enumerable.Range(1, 14).Select(minute => $"{{ time = {minute * 4} min, {Trouble(random)} }}");
            var run = Emulate.Passing($$"""
                protocol = bayou, replicas = 4, network.latency { min = 0s, max = 1 min }
                faults { message-loss = 15%, duplication = 10%, reordering = 10%, crashes = 10%, restores = 10%, purges = 20% }
                workload { kind = timed, duration = 1h, updates-per-hour = 5, syncs-per-hour = 15 }
                script = [{ do = backup, replica = r1, name = first }, {{string.Join(", ", steps)}}]
                """, seed, new() { Store = tape });
            handOvers += run.Coverage.GetValueOrDefault("primary's role handed over");

            // This goes by what replicas ever stored, and not by the observer.
            var commits = Enumerable.Range(1, tape.Count / 4).Select(events => tape.CutAfter(events * 4))
                .SelectMany(past => Enumerable.Range(1, 4).SelectMany(replica => past.Read(Row.Replica($"r{replica}"))))
                .Where(row => row.Key.StartsWith("commit/"));
            Assert.All(commits.Distinct().CountBy(row => row.Key), number => Assert.Equal(1, number.Value));
        });

        Assert.True(handOvers > 100, $"Only {handOvers} hand-overs took effect.");
    }

    [Fact]
    public void Stress_invents_hand_overs()
    {
        var trial = new SeedTrial(Emulate.File("protocol = bayou, replicas = 3"));

        var seeds = Enumerable.Range(2, 19).Select(seed => trial.Run(seed)).ToList();

        Assert.All(seeds, seed => Assert.Null(seed.Violation));
        Assert.Contains(seeds, seed => seed.Reached.Contains("primary's role handed over"));
    }

    private static string Trouble(SeededRandom random) => random.Below(14) switch
    {
        0 => $"do = wipe, replica = r{random.Between(1, 4)}",
        1 => $"do = restore, replica = r{random.Between(1, 4)}, from = r1, name = first",
        < 6 => $"do = hand-over, to = r{random.Between(1, 4)}, replica = r{random.Between(1, 4)}",
        _ => $"do = hand-over, to = r{random.Between(1, 4)}",
    };
}
