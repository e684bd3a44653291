using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Protocols;
using ActorReplicas.Stepping;
using CsCheck;

namespace ActorReplicas.Emulator.Tests.Storage;

/// <summary>
/// A kill leaves some prefix of the events, so these carry on from prefixes: far more moments than real kills could reach.
/// </summary>
public class ContinuationTests
{
    private static readonly int Seeds = int.Parse(Environment.GetEnvironmentVariable("REPLICAS_TEST_SEEDS") ?? "15");

    public static TheoryData<string> Settings =>
    [
        "protocol = winfs",
        "protocol = winfs, conflicts.identical = resolve, workload.deletes = 20%",
        "protocol = winfs, conflicts.resolution = manual, workload.deletes = 20%",
        "protocol = winfs, conflicts { resolution = last-writer-wins, resolvers = [r1, r2] }, faults.clock-skew = 10 min, "
            + "workload.deletes = 30%",
        "protocol = winfs, workload.deletes = 40%, faults.purges = 30%",
        "protocol = version-vector, workload.deletes = 20%",
        "protocol = version-vector, conflicts.resolution = manual",
        "protocol = version-vector, workload.deletes = 40%, faults.purges = 30%",
        "protocol = bayou",
        "protocol = bayou, faults.purges = 30%, faults.clock-skew = 10 min, bayou.truncate-at = 5",
    ];

    [Theory]
    [MemberData(nameof(Settings))]
    public void Every_check_holds_through_a_chain_of_killed_runs(string settings) => Chain(_ => settings);

    [Theory]
    [InlineData("winfs")]
    [InlineData("version-vector")]
    public void Runs_on_one_store_may_differ_in_how_they_resolve_and_purge(string protocol) => Chain(random => $"""
        protocol = {protocol}, workload.deletes = 40%, faults.purges = {random.Pick(["0%", "30%"])}
        conflicts.resolution = {random.Pick(["merge", "manual", "last-writer-wins"])}
        """);

    [Theory]
    [MemberData(nameof(Settings))]
    public void A_new_store_leaves_the_digest_as_it_is(string settings)
    {
        var text = Stormy(settings, new SeededRandom(1, "faults"));
        foreach (var seed in Enumerable.Range(1, 4))
            Assert.Equal(Emulate.Once(text, seed).Digest, Emulate.Once(text, seed, new RunOptions { Store = new Tape() }).Digest);
    }

    [Fact]
    public void Siblings_and_retirements_outlast_their_run()
    {
        var options = new RunOptions { Store = new Tape() };
        const string Common = "replicas = [a, b, c], conflicts.resolution = manual\n";
        Emulate.Passing(Common + """
            script = [{ do = put, replica = a, key = x, value = "2020-01-01T00:00:00Z" }, { do = put, replica = b, key = x, value = 1.5 },
              { do = put, replica = c, key = y, value = 1 }, { do = retire, replica = c }]
            """, options: options);
        Emulate.Passing(Common + """
            script = [{ do = expect, replica = b, key = x, values = ["2020-01-01T00:00:00Z", 1.5] },
              { do = put, replica = a, key = x, value = both }, { do = settle }, { do = expect, replica = b, key = x, values = [both] }]
            """, options: options);
        Assert.Equal(2, Assert.Single(RunRows.Read(options.Store, Emulate.File(Common).First.Roster).Retired));
    }

    [Theory]
    [InlineData("replica/a", "no-lost-update")]
    [InlineData("observer", "knowledge")]
    public void The_checks_notice_rows_that_went_missing_between_runs(string owner, string check)
    {
        var tape = new Tape();
        Emulate.Passing(
            "replicas = [a, b], script = [{ do = put, replica = a, key = x, value = 1 }]", options: new() { Store = tape });
        var killed = tape.CutAfter(1);
        killed.Append([.. killed.Read(owner).Keys.Select(key => new Row(owner, key, null))]);
        Assert.Contains(check, Emulate.Once("replicas = [a, b]", options: new() { Store = killed }).Checks());
    }

    [Theory]
    [InlineData("winfs")]
    [InlineData("version-vector")]
    public void Conflict_settings_and_purges_can_change_from_run_to_run_or_are_refused(string protocol)
    {
        var continued = 0;
        Gen.Long[1, 1_000_000].Check(120, seed =>
        {
            var random = new SeededRandom(seed, "settings");
            var tape = new Tape();
            for (var run = 0; run < 4; run++)
            {
                var text = ChangingSettings(protocol, random);
                var before = tape.Count;
                try
                {
                    Emulate.Passing(text, seed, new RunOptions { Store = tape });
                    continued++;
                }
                catch (WrongStoreException)
                {
                    Assert.Equal(("winfs", before, true), (protocol, tape.Count, text.Contains("purge")));
                }

                tape = tape.CutAfter(random.Between((before + tape.Count) / 2, tape.Count));
            }
        });
        Assert.True(continued > 400);
    }

    [Fact]
    public void A_sibling_that_was_absorbed_elsewhere_survives_a_run_that_resolves()
    {
        const string Manual = "replicas = [a, b, c, d], conflicts.resolution = manual\n";
        var options = new RunOptions { Store = new Tape() };
        Emulate.Passing(Manual + """
            vars.twin { do = put, key = note, value = same }
            script = [${vars.twin} { replica = a }, ${vars.twin} { replica = b }, { do = put, replica = d, key = note, value = other }
              { do = pull, replica = c, from = a }, ${vars.twin} { replica = c }
              { do = pull, replica = a, from = b }, { do = pull, replica = b, from = c }]
            """, options: options);

        Emulate.Passing(Manual + """
            conflicts.identical = resolve
            script = [{ do = settle }, { do = expect, replica = a, key = note, values = [same, other] }]
            """, options: options);
    }

    [Fact]
    public void Stored_size_follows_the_live_data_when_sessions_are_incomplete()
    {
        const string Lossy =
            "replicas = 4, faults.message-loss = 10%, workload { kind = events, events = 800, ratio = 60, items = unlimited }";
        var tape = new Tape();
        var digest = Emulate.Passing(Lossy, options: new() { Store = tape }).Digest;

        var killed = tape.CutAfter(tape.Count - 15);
        Assert.Contains(killed.Read("replica/r1").Keys, key => key.StartsWith("predecessors/"));
        Assert.InRange(killed.Size, 0, 800 * 5 * 300);
        Emulate.Passing(Lossy, options: new() { Store = killed });
        Assert.DoesNotContain(tape.Read("replica/r1").Keys, key => key.StartsWith("predecessors/"));
        Assert.Equal(Emulate.Passing(Lossy).Digest, digest);
    }

    /// <summary>Few values on one key make identical conflicts, and manual resolution keeps them about.</summary>
    private static string ChangingSettings(string protocol, SeededRandom random)
    {
        var purges = random.Chance(0.25);
        var steps = Enumerable.Range(0, 16)
            .Select(_ => (Kind: random.Below(10), Here: random.Below(4), Away: random.Between(1, 3)))
            .Select(step => $"{{ replica = r{step.Here + 1}, " + step.Kind switch
            {
                < 4 => $"do = put, key = k, value = {random.Pick([1, 1, 2])} }}",
                4 => "do = delete, key = k }",
                5 when purges => "do = purge }",
                _ => $"do = pull, from = r{((step.Here + step.Away) % 4) + 1}, cut = "
                    + $"{random.Pick(["true", "false", "false"])} }}",
            });
        return $$"""
            protocol = {{protocol}}, replicas = 4, script = [{{string.Join(", ", steps)}}]
            conflicts.identical = {{random.Pick(["absorb", "resolve"])}}, conflicts.resolvers = {{random.Pick(["all", "50%"])}}
            conflicts.resolution = {{random.Pick(["manual", "manual", "merge", "last-writer-wins"])}}
            """;
    }

    private static void Chain(Func<SeededRandom, string> settings)
    {
        var reached = new Coverage();
        foreach (var seed in Enumerable.Range(1, Seeds))
        {
            var (random, tape) = (new SeededRandom(seed, "kills"), new Tape());
            for (var run = 0; run < 4; run++)
            {
                var (text, before) = (Stormy(settings(random), random), tape.Count);
                var scenario = Emulate.File(text).First;
                if (scenario.Kind.ObjectionTo(tape, scenario) is not null)
                    continue;

                var result = Emulation.Run(scenario, (seed * 10) + run, new RunOptions { Store = tape });
                Assert.True(
                    result.Violations.Count == 0, $"Run {run} of chain {seed}:\n{string.Join('\n', result.Violations)}\n{text}");
                reached.With(result.Coverage);
                tape = random.Chance(0.8) ? tape.CutAfter(random.Between(before, tape.Count)) : tape;
            }
        }

        Assert.Contains("restore", reached.Keys);
        Assert.Contains("recovery from the store", reached.Keys);
    }

    private static string Stormy(string settings, SeededRandom random) => $$"""
        replicas = 5
        network.latency { max = 2 min }
        workload { kind = timed, duration = 1h, updates-per-hour = 6, syncs-per-hour = 8, items = 3 }
        faults { message-loss = 15%, session-termination = 10%, duplication = 5%, reordering = 10%, crashes = 10%, restores = {{random.Pick([0, 20])}}% }
        script = [{{(random.Chance(0.2) ? "{ time = 30 min, do = retire, replica = r5 }" : "")}}]
        {{settings}}
        """;
}
