using ActorReplicas.Emulator.Storage;
using CsCheck;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Tests.Bayou;

/// <summary>The observer drops the writes that every replica has truncated, and judges as it would with them.</summary>
public class ForgettingTests
{
    private const string Truncating = "protocol = bayou, replicas = 3, bayou.truncate-at = 4\n";

    private const string Long = Truncating + """
        workload { kind = events, events = 300, items = 4 }
        vars.first { do = put, replica = r2, key = first, value = 1 }

        """;

    [Fact]
    public void The_history_does_not_grow_with_the_run()
    {
        var tape = new Tape();

        var run = Emulate.Passing(Truncating + "workload { kind = events, events = 1500, items = 4 }", 1, new() { Store = tape });

        Assert.True(run.Metrics["commits"] > 600);
        Assert.InRange(tape.Read(Row.Observer).Count, 1, 150);
    }

    [Fact]
    public void A_script_can_ask_about_a_forgotten_write_in_a_later_run()
    {
        const string Expect = "{ time = 1h, do = expect, replica = r3, write = first, stable = true, outcome = applied }";
        var tape = new Tape();
        Emulate.Passing(Long + $"script = [${{vars.first}}, {Expect}]", 1, new() { Store = tape });

        Assert.DoesNotContain("commit/1", tape.Read(Row.Observer).Keys);
        Emulate.Passing(Truncating + $"script = [{Expect}]", 1, new() { Store = tape });
    }

    [Theory]
    [InlineData("r1", "commit-order")]
    [InlineData("r2", "knowledge")]
    public void A_replica_that_is_wiped_as_itself_is_still_caught(string replica, string check) => Assert.Contains(
        check,
        Emulate.Once(Long + $$"""
            script = [{ time = 1h, do = wipe, replica = {{replica}}, identity = same }, ${vars.first} { replica = {{replica}} }]
            """).Checks());

    [Fact]
    public void Wrong_tables_are_caught_after_their_writes_are_forgotten()
    {
        var tape = new Tape();
        Emulate.Passing(Long + "script = [${vars.first}]", 1, new() { Store = tape });
        var checkpoint = tape.Read(Row.Replica("r3"))["checkpoint"].Replace("\"first\",1", "\"first\",2");
        tape.Append([Row.Of(Row.Replica("r3"), "checkpoint", JToken.Parse(checkpoint))]);

        Assert.Contains("log-replay", Emulate.Once(Truncating, 1, new() { Store = tape }).Checks());
    }

    // An early backup keeps the observer from forgetting anything, and changes nothing else.
    [Fact]
    public void Forgetting_changes_no_result_and_a_store_carries_on_from_it() => Gen.Long[1, 1_000_000].Check(6, seed =>
    {
        static string Storm(string first) => Truncating + $$"""
            network.latency { min = 0s, max = 2 min }, bayou.clients { a.guarantees = all, b {} }
            faults { message-loss = 10%, duplication = 10%, reordering = 10%, crashes = 5% }
            workload { kind = timed, duration = 4h, updates-per-hour = 20, syncs-per-hour = 15, items = 5 }
            script = [{{first}}, { time = 1h, do = hand-over, to = r2 }, { time = 3h, do = wipe, replica = r3 }]
            """;
        var (forgetting, keeping) = (new Tape(), new Tape());

        var run = Emulate.Passing(Storm("{ do = wait, duration = 0s }"), seed, new() { Store = forgetting });
        var model = Emulate.Passing(Storm("{ do = backup, replica = r1, name = all }"), seed, new() { Store = keeping });

        Assert.Contains("forgotten", forgetting.Read(Row.Observer).Keys);
        Assert.DoesNotContain("forgotten", keeping.Read(Row.Observer).Keys);
        Assert.Equal(model.Metrics, run.Metrics);
        Assert.Equal(model.Digest, run.Digest);
        foreach (var tenths in new[] { 5, 7, 8, 10 })
        {
            var killed = forgetting.CutAfter(forgetting.Count * tenths / 10);
            Emulate.Passing(Truncating + "workload { kind = events, events = 20 }", seed, new() { Store = killed });
        }
    });
}
