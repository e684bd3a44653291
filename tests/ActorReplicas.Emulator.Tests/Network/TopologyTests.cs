using ActorReplicas.Emulator.Settings;
using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Tests.Network;

public sealed class TopologyTests
{
    [Theory]
    [InlineData("clique", 8, 28)]
    [InlineData("star", 8, 7)]
    [InlineData("list", 8, 7)]
    [InlineData("ring", 8, 8)]
    [InlineData("ring", 2, 1)]
    [InlineData("ring", 1, 0)]
    [InlineData("clique", 20_000, 199_990_000)]
    public void Shapes_have_their_number_of_links(string shape, int replicas, long links) =>
        Assert.Equal(links, Shapes.ByName[shape](replicas).LinkCount);

    [Fact]
    public void Every_shape_is_connected_at_every_size() => Assert.All(
        Shapes.ByName.Values.SelectMany(shape => Enumerable.Range(1, 70).Select(shape)),
        topology => Assert.Single(topology.Groups(Enumerable.Range(0, topology.Count))));

    [Theory]
    [InlineData(20)]
    [InlineData(130)]
    [InlineData(446)]
    public void No_two_sites_of_the_largest_active_directory_cluster_are_more_than_three_hops_apart(int replicas)
    {
        var (topology, cluster) = (Shapes.ByName["active-directory"](replicas), Enumerable.Range(0, replicas / 2).ToList());

        Assert.All(cluster, root =>
        {
            var depth = new Dictionary<int, int> { [root] = 0 };
            topology.SpanningTrees([root, .. cluster.Except([root])])
                .Single().Edges.ForEach(edge => depth[edge.Child] = depth[edge.Parent] + 1);
            Assert.InRange(depth.Values.Max(), 1, 3);
        });
    }
}
