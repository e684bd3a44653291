using ActorReplicas.Emulator;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;
using Akka.Actor;
using Xunit.Abstractions;

namespace ActorReplicas.TestKit.Tests;

public sealed class TestClusterTests(ITestOutputHelper output) : SteppingTestKit(output)
{
    private static readonly ClusterSetup Pair = ClusterSetup.Of("a", "b");

    [Fact]
    public void A_resolver_in_csharp_sees_the_base_and_is_held_to_its_promises()
    {
        var setup = ClusterSetup.Of("a", "b")
            .With("documents { initial { x = 0, y = 0 }, edits { x = \"doc.x = n\", y = \"doc.y = n\" } }");

        var failure = Assert.Single(setup.WithResolver(new BackToBase()).Stress(seeds: 5).Failures);

        Assert.Equal("keeps-edits", failure.Violation.Check);
        Assert.Matches("result: +{\"x\":0,\"y\":0}", failure.Violation.Message);
    }

    [Fact]
    public void A_setup_gives_its_report() =>
        Assert.Contains("<h1>mine</h1>", ClusterSetup.Of("a", "b").With("name = mine, workload.kind = rounds").Report());

    [Fact]
    public void A_violation_throws_at_once_with_the_seed_and_the_last_steps()
    {
        var cluster = StartCluster(Pair.With("flaws = [early-knowledge]").WithSeed(42));
        cluster["a"].Put("x", 1);

        var failure = Assert.Throws<ClusterException>(() => cluster.Do("do = pull, replica = b, from = a, lose = [x]"));

        Assert.Equal("knowledge", Assert.Single(failure.Violations).Check);
        Assert.Contains("Seed 42", failure.Message);
        Assert.Contains("a -> b: data x = 1 (a:1) LOST", failure.Message);
    }

    [Fact]
    public void An_expected_violation_goes_to_the_probe_instead()
    {
        var cluster = StartCluster(Pair.With("flaws = [early-knowledge], expect.violations = [knowledge]"));
        cluster.Subscribe(TestActor);
        cluster["a"].Put("x", 1);

        cluster.Do("do = pull, replica = b, from = a, lose = [x]");

        Assert.Equal("x", ExpectMsg<Violation>().Item);
    }

    [Fact]
    public void A_condition_that_never_comes_true_fails_when_idle_or_at_the_bound()
    {
        var idle = StartCluster(Pair.With("faults.crashes = 10%"));
        var busy = StartCluster(Pair.With("workload { kind = events, events = 1000000 }"));

        Assert.Contains("nothing is left", Assert.Throws<ClusterException>(() => idle.RunUntil(() => false)).Message);
        Assert.Contains(
            "within 40 steps", Assert.Throws<ClusterException>(() => busy.RunUntil(() => false, maxSteps: 40)).Message);
    }

    [Fact]
    public void Latency_passes_in_virtual_time()
    {
        var cluster = StartCluster(Pair.With("network.latency = 1h"));
        cluster["a"].Put("x", 1);
        cluster.StartPull("b", from: "a");

        cluster.RunTo(TimeSpan.FromMinutes(90));
        Assert.Empty(cluster["b"].Items);
        cluster.RunTo(TimeSpan.FromHours(3));

        Assert.Equal([1], cluster["b"].Values<int>("x"));
        Assert.Equal(TimeSpan.FromHours(3), cluster.Now);
    }

    [Fact]
    public void A_crash_cuts_the_session_and_a_restart_recovers_what_had_arrived()
    {
        var cluster = StartCluster(Pair);
        cluster["a"].Put("x", 1);
        cluster["a"].Put("y", 2);
        cluster.StartPull("b", from: "a");
        cluster.RunUntil(() => cluster["b"].Items.Count == 1);

        cluster["b"].Crash();
        Assert.Throws<InvalidOperationException>(() => cluster["b"].Put("z", 3));
        cluster["b"].Restart();
        cluster.RunUntilIdle();

        Assert.Equal("{a:1}", cluster["b"].Knowledge);
        cluster.Finish();
        Assert.Equal([2], cluster["b"].Values<int>("y"));
    }

    [Fact]
    public void A_partition_holds_until_it_is_healed()
    {
        var cluster = StartCluster(Pair);
        cluster["a"].Put("x", 1);
        cluster.Partition(["a"], ["b"]);
        cluster.Sync("b", "a");
        Assert.Equal(2, cluster.Metrics["lost-messages"]);

        cluster.Heal();
        cluster.Sync("b", "a");

        Assert.Equal([1], cluster["b"].Values<int>("x"));
    }

    [Fact]
    public void A_scenario_file_plays_as_it_is_stepped_and_its_expectations_apply()
    {
        var setup = ClusterSetup.FromFile(Repository.PathOf("scenarios/first-conflict.conf"));
        var cluster = StartCluster(setup);

        cluster.RunUntil(() => cluster.Conflicts.Count > 0);

        Assert.Equal(MessageKind.Complete, Assert.Single(cluster.InFlight).Kind);
        cluster.Finish();
        Assert.Contains("Expected conflicts to be 2",
            Assert.Throws<ClusterException>(StartCluster(setup.With("expect.conflicts = 2")).Finish).Message);
    }

    [Fact]
    public void Stepping_by_hand_and_running_whole_see_the_same_conflicts()
    {
        var setup = ClusterSetup.Of("a", "b", "c").With("workload { kind = events, events = 300 }, faults.message-loss = 10%");
        var cluster = StartCluster(setup);

        cluster.RunUntilIdle();

        Assert.NotEmpty(cluster.Conflicts);
        Assert.Equal(setup.Run()[0]["conflicts"], cluster.Conflicts.Count);
    }

    [Fact]
    public void Mistakes_are_refused_and_leave_the_cluster_usable()
    {
        var cluster = StartCluster(Pair);

        Assert.Contains("Did you mean put?", Assert.Throws<InputException>(() => cluster.Do("do = putt")).Message);
        Assert.Throws<ArgumentException>(() => cluster["c"]);
        Assert.Throws<InvalidOperationException>(() => cluster["a"].Query("SELECT 1"));
        Assert.Throws<InvalidOperationException>(() => cluster.Do("do = purge, replica = a"));
        cluster.Do("do = put, replica = a, key = x, value = 1");
        Assert.Equal([1], cluster["a"].Values<int>("x"));
    }

    [Fact]
    public void A_counterexample_is_a_scenario_that_fails_the_same_way()
    {
        var found = Assert.Single(ClusterSetup.Of("a", "b", "c").With("flaws = [no-predecessors]").Explore().Failures);

        var replayed = Assert.Throws<ClusterException>(() => ClusterSetup.Of().With(found.Scenario).Run());

        Assert.Equal(found.Violation.Message, replayed.Violations[0].Message);
    }

    [Fact]
    public void Clusters_on_many_threads_do_not_disturb_each_other()
    {
        static string Play(int seed)
        {
            using var cluster = ClusterSetup.Of("a", "b", "c")
                .With("workload { kind = events, events = 40 }, faults.message-loss = 20%").WithSeed(seed).Start();
            cluster.Finish();
            return cluster.Transcript;
        }

        Assert.Equal(Enumerable.Range(1, 24).Select(Play),
            Enumerable.Range(1, 24).AsParallel().AsOrdered().WithDegreeOfParallelism(6).Select(Play));
    }

    [Fact]
    public void A_probe_talks_with_an_actor_in_a_simulation()
    {
        var simulation = StartSimulation(seed: 1);
        var probe = CreateTestProbe();
        var actor = simulation.ActorOf(Props.Create(() => new SlowEcho()), "echo");
        probe.Watch(actor);

        probe.Send(actor, "hello");
        Assert.Equal("hello", ExpectMsg<string>(simulation, probe));
        probe.Send(actor, PoisonPill.Instance);

        Assert.Equal(actor, ExpectMsg<Terminated>(simulation, probe).ActorRef);
        Assert.Equal(TimeSpan.FromDays(1), simulation.Now);
    }

    private sealed class SlowEcho : UntypedActor
    {
        protected override void OnReceive(object message) =>
            Context.System.Scheduler.ScheduleTellOnce(TimeSpan.FromDays(1), Sender, message, Self);
    }

    private sealed class BackToBase : IThreeWayResolver
    {
        public string Name => "back-to-base";

        public Content Resolve(Conflict conflict) => Content.Of(conflict.Base);
    }
}
