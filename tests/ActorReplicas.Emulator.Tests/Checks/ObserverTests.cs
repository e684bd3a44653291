using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Kinds.Items;
using ActorReplicas.Protocols;
using CsCheck;

namespace ActorReplicas.Emulator.Tests.Checks;

public sealed class ObserverTests
{
    [Theory]
    [InlineData("workload { kind = events, events = 20000 }")]
    [InlineData("workload { kind = events, events = 20000 }, script = [{ do = offline, replica = r1 }]")]
    [InlineData("workload { kind = timed, duration = 1000h }, network.latency = 20 min, conflicts.resolution = manual")]
    public void The_observer_forgets_history_that_no_longer_matters(string settings)
    {
        var (made, kept) = Emulate.Drive($"replicas = 10, {settings}", async driver =>
        {
            await new PlayScenario().Perform(driver);
            return ((await driver.AskObserver(new GetMetrics()))["updates"], await driver.AskObserver(new CountVersions()));
        });

        Assert.True(made > 9000 && kept < 400, $"{kept} versions are kept of {made} updates");
    }

    [Fact]
    public void Without_faults_version_vectors_and_knowledge_report_the_same_conflicts()
    {
        var total = 0;
        Gen.Select(
            Gen.Int[2, 7], Gen.Int[1, 4], Seeded.OneOf("clique", "ring", "star"),
            Seeded.OneOf("merge", "manual", "last-writer-wins"),
            Seeded.OneOf("all", "50%"),
            Seeded.OneOf("kind = events, events = 300", "kind = rounds, rounds = 15, updates-per-round = 3, max-rounds = 30"),
            Gen.Long[1, 9999])
            .Check(60, draw =>
            {
                var (replicas, items, topology, resolution, resolvers, workload, seed) = draw;
                List<string> Conflicts(string protocol)
                {
                    var trace = new TraceList();
                    Emulate.Passing($$"""
                        protocol = {{protocol}}, replicas = {{replicas}}, topology = {{topology}}
                        conflicts { identical = resolve, resolution = {{resolution}}, resolvers = {{resolvers}} }
                        workload { {{workload}}, items = {{items}}, deletes = 10% }
                        """, seed, new() { Trace = trace });
                    return [.. trace.Events.Where(traced => traced.Kind == TraceKind.Conflict)
                        .Select(traced => $"{traced.Time} {traced.Replica} {traced.Item} {traced.Text.Contains("identical")}")
                        .Order(StringComparer.Ordinal)];
                }

                var expected = Conflicts("winfs");
                Assert.Equal(expected, Conflicts("version-vector"));
                total += expected.Count;
            });
        Assert.True(total > 1000);
    }

    [Fact]
    public void Staleness_and_convergence_time_follow_from_when_each_replica_learns()
    {
        var metrics = Emulate.Passing("""
            replicas = [a, b, c, d]
            script = [
              { do = put, replica = a, key = x, value = 1, time = 0s }
              { do = pull, replica = b, from = a, time = 10s }
              { do = pull, replica = c, from = b, time = 20s }
              { do = pull, replica = d, from = a, time = 60s }
              { do = wait, duration = 40s, time = 60s }
            ]
            """).Metrics;

        Assert.Equal((10 + 20 + 60) / 400.0, metrics["staleness"], 1e-12);
        Assert.Equal(60, metrics["convergence-seconds"]);
    }

    [Fact]
    public void A_purged_delete_has_not_reached_a_replica_that_still_holds_the_item() => Assert.Equal(1, Emulate.Passing("""
        replicas = [a, b]
        script = [
          { do = put, replica = a, key = x, value = 1 }, { do = settle }
          { do = delete, replica = a, key = x }, { do = purge, replica = a }
        ]
        """).Metrics["unconverged-updates"]);

    [Fact]
    public void The_final_settling_counts_in_no_metric()
    {
        var metrics = Emulate.Passing(
            "script = [{ do = put, replica = r1, key = x, value = 1 }, { do = put, replica = r2, key = x, value = 2 }]").Metrics;

        Assert.Equal(
            (0, 0, 0, 2), (metrics["data-messages"], metrics["syncs"], metrics["conflicts"], metrics["unconverged-updates"]));
    }

    [Fact]
    public void A_disconnected_topology_is_reported_and_judged_group_by_group()
    {
        var result = Emulate.Passing(
            "replicas = [a, b, c, d, e], topology.links = [[a, b], [c, d]], workload { kind = rounds, rounds = 20, items = 2 }");

        Assert.Contains("3 groups, of 2, 2 and 1 replicas", Assert.Single(result.Notes));
        Assert.Equal((20, 1), (result.Metrics["rounds"], result.Metrics["convergence-rounds"]));
    }

    [Fact]
    public void Rounds_that_cannot_agree_stop_at_the_bound_and_say_so()
    {
        var result = Emulate.Passing("faults.message-loss = 100%, workload { kind = rounds, rounds = 2, max-rounds = 9 }");

        Assert.Contains("max-rounds = 9", Assert.Single(result.Notes));
        Assert.Equal((9, 2), (result.Metrics["rounds"], result.Metrics["unconverged-updates"]));
    }

    [Fact]
    public void Resolution_rounds_count_from_the_first_conflicting_update()
    {
        var star = "replicas = 3, topology = star, workload { kind = rounds, rounds = 1, updates-per-round = 12, items = 1, "
            + "writers = [r2, r3] }";

        // The hub resolves in its second sync, and the first leaf hears of that a round later.
        Assert.Equal(2, Emulate.Passing(star).Metrics["resolution-rounds"]);
        Assert.DoesNotContain("resolution-rounds", Emulate.Passing($"{star}, workload.writers = [r2]").Metrics.Keys);
    }
}
