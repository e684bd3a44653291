using ActorReplicas.Bayou;
using ActorReplicas.Bayou.Sync;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Kinds.Bayou;
using ActorReplicas.Stepping;
using CsCheck;

namespace ActorReplicas.Emulator.Tests.Bayou;

/// <summary>Bayou by keys and values, and the metrics that go by items and sizes.</summary>
public class BayouItemTests
{
    private const string Two = "protocol = bayou, replicas = [a, b]\n";

    [Theory]
    [InlineData("1")]
    [InlineData("0.1")]
    [InlineData("\"1\"")]
    [InlineData("\"2020-01-01T00:00:00Z\"")]
    [InlineData("true")]
    [InlineData("123456789012345678901234567890")]
    [InlineData("{ b = [1, null], a = \"it's\" }")]
    public void A_value_comes_back_as_it_was_put(string value) => Emulate.Passing(Two + $$"""
        script = [
          { do = put, replica = a, key = x, value = old }, { do = put, replica = a, key = x, value = {{value}} }
          { do = put, replica = a, key = y, value = 1 }, { do = truncate, replica = a }, { do = delete, replica = b, key = y }
          { do = settle }, { do = crash, replica = b }, { do = restart, replica = b }
          { do = expect, replica = b, key = x, value = {{value}}, values = [{{value}}] }
          { do = expect, replica = a, key = y, values = [] }
        ]
        """);

    [Theory]
    [InlineData("value = \"1\"", "to be \"1\", but it is 1.")]
    [InlineData("values = []", "to be absent, but it is 1.")]
    [InlineData("values = [1, 2]", "Bayou keeps no siblings")]
    public void A_wrong_value_fails(string expected, string message) =>
        Assert.Contains(message, Assert.Single(Emulate.Once(Two + $$"""
            script = [{ do = put, replica = a, key = x, value = 1 }, { do = expect, replica = a, key = x, {{expected}} }]
            """).Violations).Message);

    [Fact]
    public void A_pull_loses_a_put_by_its_key() => Emulate.Passing(Two + """
        script = [{ do = put, replica = a, key = x, value = 1 }, { do = put, replica = a, key = y, value = 1 }
          { do = pull, replica = b, from = a, lose = [y] }
          { do = expect, replica = b, key = x, value = 1 }, { do = expect, replica = b, key = y, values = [] }]
        """);

    // Version vectors give a replica all that its partner has, as Bayou does, so the same reads must be stale.
    [Fact]
    public void Staleness_is_that_of_version_vectors_on_the_same_script() => Gen.Long[1, 1_000_000].Check(30, seed =>
    {
        var random = new SeededRandom(seed, "script");
        var steps = Enumerable.Range(0, 25).Select(value => (Value: value, Here: random.Below(4), Away: random.Between(1, 3)))
            .Select(step => $"{{ replica = r{step.Here + 1}, " + (random.Chance(0.4)
                ? $"do = put, key = k{random.Below(3)}, value = {step.Value} }}"
                : $"do = pull, from = r{((step.Here + step.Away) % 4) + 1} }}"));
        var script = $"replicas = 4, script = [{{ do = put, replica = r1, key = k0, value = x }}, {string.Join(", ", steps)}]\n";

        Assert.Equal(
            Emulate.Passing(script + "protocol = version-vector, conflicts.resolution = manual").Metrics["staleness"],
            Emulate.Passing(script + "protocol = bayou, bayou.truncate-at = 2").Metrics["staleness"],
            precision: 9);
    });

    [Theory]
    [InlineData("{ do = pull, replica = b, from = a }", 0.5 * 10 / 40)]
    [InlineData("{ do = retire, replica = b }", 0.5 * 10 / 40)]
    [InlineData("{ do = wipe, replica = a }", 0.5 * 10 / 40)]
    [InlineData("{ do = wipe, replica = b }", 0.5)]
    [InlineData("{ do = pull, replica = b, from = a }, { time = 30s, do = wipe, replica = b }", 0.5 * 20 / 40)]
    public void A_write_is_missed_while_one_member_has_it_and_another_lacks_it(string steps, double staleness) => Assert.Equal(
        staleness,
        Emulate.Passing(Two + $$"""
            script = [{ time = 0s, do = write, replica = a, update = [] }, { time = 10s } {{steps}}
              { time = 40s, do = wait, duration = 0s }]
            """).Metrics["staleness"],
        precision: 2);

    [Theory]
    [InlineData("", 3, 7000 + 3000 + 5)]
    [InlineData("{ do = truncate, replica = a }", 0, 3000 + 5)]
    [InlineData("{ do = truncate, replica = a }, { do = crash, replica = a }, { do = restart, replica = a }", 0, 3000 + 5)]
    [InlineData("{ do = delete, replica = a, key = x }, { do = truncate, replica = a }", 0, 17)] // [2,"y","\"abc\""]
    public void Stored_size_is_the_log_and_the_checkpoint(string steps, int writes, int bytes)
    {
        var metrics = Emulate.Passing($$"""
            protocol = bayou, replicas = [a]
            script = [{ do = put, replica = a, key = x, value = 1, size = 7 kB }
              { do = put, replica = a, key = x, value = 2, size = 3000 }
              { do = put, replica = a, key = y, value = abc }, {{steps}}]
            """).Metrics;

        Assert.Equal(writes, metrics["log-writes"]);
        Assert.Equal(bytes + ((metrics["metadata-stored"] + writes) * Sizes.MetadataPair), metrics["stored-bytes"]);
    }

    [Theory]
    [InlineData("item-7", "row-7")]
    [InlineData("orders/9", "orders/9")]
    public void A_generated_write_has_the_item_and_the_size_that_the_workload_chose(string key, string item)
    {
        var write = Generated("bayou.writes.w { data { from.item = row-, to.item = row- }, update = [] }", key, out var notes);

        Assert.Equal($$"""{"from":"{{item}}","to":"row-1"}""", write.Body.DataJson);
        Assert.Equal(item, write.Body.Item);
        Assert.Equal(2000, new WriteMessage(default, new(write)).DataBytes);
        Assert.DoesNotContain(notes, note => note.Contains("no effect"));
    }

    [Fact]
    public void A_choice_of_items_that_no_template_can_follow_is_noted()
    {
        Generated("bayou.writes.w.update = []", "item-7", out var notes);

        Assert.Contains(notes, note => note.Contains("choice of items had no effect"));
    }

    [Fact]
    public void A_transfer_that_is_cut_goes_on_from_the_writes_that_arrived()
    {
        var puts = Enumerable.Range(1, 4).Select(key => $"{{ do = put, replica = a, key = k{key}, value = 1, size = 10 kB }}");

        var metrics = Emulate.Passing(Two + $$"""
            network.bandwidth = 8 kbit/s
            script = [{{string.Join(", ", puts)}}
              { time = 10s, do = pull, replica = b, from = a }, { time = 35s, do = offline, replica = b }
              { time = 5 min, do = expect, replica = b, key = k2, value = 1 }, { do = expect, replica = b, key = k4, values = [] }
              { do = online, replica = b }, { do = pull, replica = b, from = a }
              { do = expect, replica = b, key = k4, value = 1 }]
            """).Metrics;

        Assert.InRange(metrics["data-bytes"], 40_000, 60_000);
    }

    private static Write Generated(string template, string key, out IReadOnlyList<string> notes)
    {
        var read = Emulate.File(Two + $"bayou.schema = [], workload {{ kind = events, items = 1 }}, {template}").First;
        var workload = read.Workload with { Updates = read.Workload.Updates with { ItemSize = 2000 } };
        using var emulation = new Emulation(read with { Workload = workload }, seed: 1);
        emulation.Await(new BeginRun());
        var write = emulation.Await(new UpdateOnce(key));
        notes = emulation.Await(new EndRun()).Notes;
        return write;
    }

    private sealed record UpdateOnce(string Key) : Routine<Write>
    {
        public override async Task<Write> Perform(Driver driver)
        {
            await driver.Kind.CreateUpdates(driver)(new(0, Key));
            return (await driver.Ask(0, new GetLog())).Single().Write;
        }
    }
}
