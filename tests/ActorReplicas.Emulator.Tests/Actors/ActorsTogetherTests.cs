using ActorReplicas.Bayou;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Kinds.Bayou;
using ActorReplicas.Kinds.Items;
using ActorReplicas.Protocols;
using ActorReplicas.Scenarios;
using ActorReplicas.Search.Stress;
using Akka.Actor;

namespace ActorReplicas.Emulator.Tests.Actors;

public sealed class ActorsTogetherTests : ActorTestKit
{
    private const string Lossy = "replicas = 3, network.timeout = 0ms, faults.message-loss = 30%";

    [Fact]
    public void Replicas_committer_fabric_and_observer_agree_after_lossy_syncs_on_real_threads()
    {
        Given($"{Lossy}, protocol = bayou, bayou.schema = [\"CREATE TABLE t (n)\"]");

        var replicas = SyncUntilAllAgree(Insert, commits: 3);

        Assert.All(replicas, replica => Assert.Equal(
            [1L, 2L, 3L],
            Ask(replica, new RunQuery(new Statement("SELECT n FROM t ORDER BY n"), View.Committed)).Rows.Select(
                row => row.Values[0])));
    }

    [Fact]
    public void Three_concurrent_puts_are_merged_after_lossy_syncs_on_real_threads()
    {
        Given(Lossy);

        var replicas = SyncUntilAllAgree(number => Put("x", number), commits: 0);

        Assert.All(replicas, replica =>
            Assert.Equal("[1,2,3]", Assert.Single(Ask(replica, new GetItem(Items["x"])).Versions).Content.ToString()));
    }

    [Theory]
    [InlineData("winfs")]
    [InlineData("version-vector")]
    [InlineData("bayou")]
    public void Real_mailboxes_give_the_digests_of_the_single_queue(string protocol)
    {
        var trial = new SeedTrial(Emulate.File($"replicas = 4, protocol = {protocol}"));
        var timed = Emulate.File($$"""
            {{Lossy}}, protocol = {{protocol}}, workload { kind = timed, duration = 2h, updates-per-hour = 5, sync-interval = 5 min }
            network.latency.max = 1 min, faults { duplication = 10%, reordering = 10%, crashes = 20%, restores = 20%, purges = 20% }
            """).First;

        foreach (var seed in Enumerable.Range(1, 20))
        {
            foreach (var scenario in new[] { timed, ScenarioJson.Read(trial.ScenarioFor(seed), ScenarioSources.Local()) })
                Assert.Equal(
                    Emulation.Run(scenario, seed).Digest, Emulation.Run(scenario, seed, new() { UsesMailboxes = true }).Digest);
        }
    }

    private List<IActorRef> SyncUntilAllAgree(Func<int, Execute> write, int commits)
    {
        var observer = StartObserver();
        var fabric = StartFabric(observer);
        var replicas = Enumerable.Range(0, 3).Select(replica => StartReplica(replica, fabric, observer)).ToList();
        foreach (var (index, replica) in replicas.Index())
        {
            fabric.Tell(new Attach(index, replica));
            replica.Tell(write(index + 1));
        }

        // At least a few rounds, so that some message is lost whatever the threads do.
        for (var round = 0; round < 5 || !HaveSettled(); round++)
        {
            Assert.True(round < 1000, "The replicas never agreed.");
            Carry(fabric, new Transfer([(0, 1), (1, 2), (2, 0)], TwoWay: true, Exposure.AllFaults));
        }

        var result = Ask(observer, new Conclude(Ask(observer, new GetMetrics()), Ask(fabric, new GetTraffic())));
        Assert.Empty(result.Violations);
        Assert.Contains("message loss", result.Coverage.Keys);
        return replicas;

        bool HaveSettled()
        {
            // The commits are counted first, since an audit made before the last of them would be out of date.
            var committed = Ask(observer, new GetMetrics()).GetValueOrDefault("commits");
            replicas.ForEach(replica => Carry(replica, new Inspect(Items.Newest)));
            return committed == commits && Ask(observer, new CompareContent()) is not null;
        }
    }
}
