using ActorReplicas.TestKit;
using Ancestry;

namespace Samples;

public sealed class OwnProtocolSamples
{
    [Fact]
    public void The_protocol_survives_stress_and_every_schedule()
    {
        var setup = ClusterSetup.Of("a", "b", "c").WithProtocol(new AncestryProtocol());

        setup.Stress(seeds: 200).ThrowIfFailed();

        var search = setup.Explore();
        search.ThrowIfFailed();
        Assert.True(search.IsComplete);
    }

    [Fact]
    public void The_highest_score_wins()
    {
        using var cluster = ClusterSetup.Of("a", "b").WithResolver(new HighestWins()).Start();
        cluster["a"].Put("score", 70);
        cluster["b"].Put("score", 30);

        cluster.Settle();

        Assert.Equal([70], cluster["b"].Values<int>("score"));
    }
}
