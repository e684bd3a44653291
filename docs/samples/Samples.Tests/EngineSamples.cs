using ActorReplicas.TestKit;
using Akka.Actor;
using Akka.DistributedData;

namespace Samples;

public sealed class EngineSamples : IDisposable
{
    private readonly ActorSystem _system = ActorSystem.Create("sample", DistributedData.DefaultConfig());

    public void Dispose() => _system.Dispose();

    [Fact]
    public void The_later_of_two_concurrent_writes_wins()
    {
        using var cluster = ClusterSetup.Of("a", "b").WithEngine(new LwwEngine(_system)).Start();
        cluster["a"].Put("colour", "red");
        cluster["b"].Put("colour", "green");
        cluster["b"].Put("colour", "blue");

        cluster.Settle();

        Assert.Equal(["blue"], cluster["a"].Values<string>("colour"));
    }

    [Fact]
    public void Without_deletes_it_survives_stress()
    {
        var setup = ClusterSetup.Of("a", "b", "c").WithEngine(new LwwEngine(_system));

        setup.With("workload { kind = events, events = 40, items = 2 }").Stress(seeds: 50).ThrowIfFailed();
    }

    [Fact]
    public void With_deletes_a_removed_value_can_come_back()
    {
        var setup = ClusterSetup.Of("a", "b", "c").WithEngine(new LwwEngine(_system));

        var failure = Assert.Throws<ClusterException>(setup.Stress(seeds: 100).ThrowIfFailed);

        Assert.Contains("no-resurrection", failure.Message);
    }
}
