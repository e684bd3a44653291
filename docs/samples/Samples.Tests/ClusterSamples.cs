using ActorReplicas.Emulator;
using ActorReplicas.Protocols;
using ActorReplicas.TestKit;
using Xunit.Abstractions;

namespace Samples;

public sealed class ClusterSamples(ITestOutputHelper output) : SteppingTestKit(output)
{
    [Fact]
    public void A_lost_item_comes_with_the_next_session()
    {
        var cluster = StartCluster(ClusterSetup.Of("server", "phone"));
        cluster["server"].Put("note", "hello");

        cluster.StartPull("phone", from: "server");
        cluster.Step(); // The init arrives, and the server answers.
        cluster.Drop(cluster.InFlight.Single(message => message.Kind == MessageKind.Data));
        cluster.RunUntilIdle();
        Assert.Empty(cluster["phone"].Values<string>("note"));

        cluster.Pull("phone", from: "server");
        Assert.Equal(["hello"], cluster["phone"].Values<string>("note"));
    }

    [Fact]
    public void A_probe_hears_of_conflicts()
    {
        var cluster = StartCluster(ClusterSetup.Of("alice", "bob").With("conflicts.resolution = manual"));
        var probe = CreateTestProbe();
        cluster.Subscribe(probe);
        cluster["alice"].Put("title", "Plan");
        cluster["bob"].Put("title", "Roadmap");

        cluster.StartSync("alice", "bob");

        Assert.Equal("alice", ExpectMsg<ObservedConflict>(cluster, probe).Replica);
        Assert.Equal(["Plan", "Roadmap"], cluster["alice"].Values<string>("title"));
        cluster.Finish();
    }

    [Fact]
    public void A_bayou_write_is_tentative_until_the_primary_has_it()
    {
        var cluster = StartCluster(ClusterSetup.Of("office", "laptop")
            .With("""protocol = bayou, bayou.schema = ["CREATE TABLE todo (task TEXT)"]"""));
        cluster.Do("""do = write, replica = laptop, update = ["INSERT INTO todo VALUES ('ship')"]""");
        Assert.Empty(cluster["laptop"].Query("SELECT task FROM todo", committed: true));

        cluster.Sync("office", "laptop");

        Assert.Equal([["ship"]], cluster["laptop"].Query("SELECT task FROM todo", committed: true));
        Assert.True(cluster["laptop"].Log.Single().IsCommitted);
    }
}
