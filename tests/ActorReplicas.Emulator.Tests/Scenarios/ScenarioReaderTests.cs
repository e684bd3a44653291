using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;
using ActorReplicas.Scenarios;
using CsCheck;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Tests.Scenarios;

public sealed class ScenarioReaderTests
{
    [Theory]
    [InlineData("\nfaults.mesage-loss = 1%", "test.conf:2:1: unknown key 'faults.mesage-loss'. Did you mean message-loss?")]
    [InlineData("message-loss = 1%", "Did you mean faults.message-loss?")]
    [InlineData("faults.message-loss = 20",
        "test.conf:1:23: faults.message-loss must be a share from 0 to 1, not '20'. Write 20% or 0.2.")]
    [InlineData("replicas = 2.5", "replicas must be a whole number from 1 to 100,000")]
    [InlineData("replicas = [a, a]", "repeats the name 'a'")]
    [InlineData("protocol = winsf", "Did you mean winfs?")]
    [InlineData("network.latency = soon", "must be a duration")]
    [InlineData("network.latency { min = 2s, max = 1s }", "network.latency.max must be a duration from 2s")]
    [InlineData("faults = 3", "faults must be an object")]
    [InlineData("topology.file = missing.gml", "test.conf:1:17")]
    [InlineData("replicas = [a, b], topology.links = [[a, c]]", "names 'c', which is not a replica")]
    [InlineData("workload { kind = rounds, ratio = 1 }", "unknown key 'workload.ratio'")]
    [InlineData("workload { rounds = 1 }", "workload.kind is missing")]
    [InlineData("workload { kind = timed, duration = 9999d, updates-per-hour = 1e6 }", "the limit is 1,000,000,000")]
    [InlineData("replicas = 20000, workload { kind = rounds, rounds = 1000, updates-per-round = 1000 }", "copies of items")]
    [InlineData("replicas = [alice], script = [{ do = delete, replica = alcie, key = x }]", "Did you mean alice?")]
    [InlineData("script = [{ do = put, replica = r1, key = x, value = null }]", "use do = delete")]
    [InlineData("script = [{ do = write }]", "which protocol winfs does not have")]
    [InlineData("topology = list, script = [{ do = sync, between = [r1, r3] }]", "has no link to r1")]
    [InlineData("script = [{ do = restore, replica = r1, name = never }]", "no earlier step backs r1 up")]
    [InlineData("script = [{ do = expect, replica = r1, key = x, vector = [1] }]", "needs protocol = version-vector")]
    [InlineData("expect.conflict = 1", "Did you mean conflicts?")]
    [InlineData("expect.conflicts { near = 1 }", "expect.conflicts.within is missing")]
    [InlineData("flaws = [skip-rollback]", "a flaw of bayou")]
    [InlineData("sweep.replicas = 4", "must be a list")]
    [InlineData("sweep.replicas = [4,\n0]", "test.conf:2:1: replicas must be")]
    [InlineData("vars.ten = [1,2,3,4,5,6,7,8,9,10], sweep.faults { a = ${vars.ten}, b = ${vars.ten}, c = ${vars.ten}, d = "
        + "${vars.ten}, e = [1, 2] }", "20,000 points")]
    [InlineData("script = [{ do = put, replica = r1, key = x, value = [1e400] }]", "numbers of ordinary size")]
    [InlineData("topology = map.gml", "write topology.file")]
    [InlineData("[1]", "the scenario must be an object")]
    public void A_mistake_is_given_with_its_place_cause_and_fix(string scenario, string message) =>
        Assert.Contains(message, Emulate.Mistakes(scenario));

    [Fact]
    public void All_the_mistakes_come_in_one_go_and_none_for_another_ones_sake()
    {
        var mistakes = Emulate.Mistakes("""
            replicas = many
            topolgy = ring
            faults.availability = 120%
            script = [{ do = pul, replica = a }, { do = put, replica = a, value = 1 }, 5]
            """);

        Assert.Equal(["1", "2", "3", "4", "4", "4"], mistakes.Split('\n').Select(line => line.Split(':')[1]));
    }

    [Fact]
    public void Names_of_protocols_topologies_and_steps_ignore_case() =>
        Assert.Equal(7, Emulate.File("protocol = WinFS, topology = STAR, script = [{ do = Settle }]").First.Topology.LinkCount);

    [Fact]
    public void A_sweep_varies_its_last_key_fastest_and_reaches_substitutions()
    {
        var file = Emulate.File("vars.n = 2, replicas = ${vars.n}, sweep { vars.n = [3, 4], topology = [star, clique] }");

        Assert.Equal(
            [2, 3, 3, 6], Enumerable.Range(0, file.PointCount).Select(point => file.ScenarioAt(point).Topology.LinkCount));
    }

    [Theory]
    [InlineData("20ms", 0.02)]
    [InlineData("5 min", 300)]
    [InlineData("1.5h", 5400)]
    [InlineData("2d", 172_800)]
    [InlineData("250", 0.25)]
    public void Durations_are_read_in_their_units(string text, double seconds) =>
        Assert.Equal(seconds, Emulate.File($"network.latency = {text}").First.Network.Latency.Max.TotalSeconds);

    [Fact]
    public void What_the_writer_writes_reads_back_the_same()
    {
        var text = Seeded.OneOf("a", "true", "trued", "null", "1", "1e5", "-1h", "10%", "1.s", "007d", "a.b", "a b", "", "#",
            "${x}", "\"", "\n", "é", "include", "//", "--s");
        Gen.Select(text, text, text).Check(400, texts =>
        {
            var json = new JObject
            {
                [texts.Item1] = new JArray(
                texts.Item2, new JObject { [texts.Item3] = texts.Item1 + texts.Item2 })
            };

            var read = SettingJson.Of(HoconDocument.Parse(HoconWriter.Document(json), "written", LocalInput.Instance).Resolve());

            Assert.True(JToken.DeepEquals(json, read), HoconWriter.Document(json));
        });
    }

    [Fact]
    public void A_damaged_scenario_either_runs_or_gives_positioned_errors()
    {
        var whole = (JObject)SettingJson.Of(HoconDocument.Parse("""
            replicas = [a, b, c], topology.links = [[a, b], [b, c]], seed = 1, flaws = [], network.latency { min = 1ms, max = 2ms }
            faults { message-loss = 5%, outage = 1s, availability = 90%, crashes { every = 1h, duration = 1s }, purges = 1% }
            conflicts { resolvers = [a], resolution = merge }, expect { updates { min = 0, near = 1, within = 99 }, violations = [] }
            workload { kind = timed, duration = 1h, items = 2, writers = [a], phases = [{ duration = 1h, syncs-per-hour = 2 }], locality { updates = 1, replicas = 0.5 } }
            script = [
              { do = put, replica = a, key = x, value = 1, time = 1s }, { do = pull, replica = b, from = a, lose = [x], cut-after = 1, hold = true }
              { do = deliver, nth = 1, message = init }, { do = sync, between = [a, b] }, { do = partition, groups = [[a], [b]] }
              { do = backup, replica = a, name = n }, { do = restore, replica = a, name = n }, { do = clock, replica = a, offset = 1s }
              { do = expect, replica = a, key = x, values = [] }, { do = expect, metrics.updates = 1 }, { do = retire, replica = c }
            ]
            """, "whole", LocalInput.Instance).Resolve());
        var junk = Seeded.OneOf("null", "0", "-1", "2", "1e300", "\"\"", "\"a\"", "\"c\"", "true", "[]", "{}", "[[]]", "[null]",
            "[1, {}]", "{\"a\": 1}", "\"0s\"", "\"join\"", "\"crash\"");
        var ran = 0;
        Gen.Select(Gen.Int[0, 9999], junk).Array[1, 2].Check(1500, damages =>
        {
            var damaged = whole.Copy();
            foreach (var (place, json) in damages)
            {
                var values = damaged.Descendants().Where(token => token is not JProperty).ToList();
                values[place % values.Count].Replace(JToken.Parse(json));
            }

            try
            {
                Assert.NotEmpty(Emulation.Run(Emulate.File(damaged.ToString()).First, seed: 1).Metrics);
                ran++;
            }
            catch (InputException mistakes)
            {
                Assert.All(mistakes.Errors,
                    error => Assert.True(error.Position is { File: "test.conf", Line: > 0, Column: > 0 }, error.ToString()));
            }
        });
        Assert.InRange(ran, 50, 1000);
    }
}
