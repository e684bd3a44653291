using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Tests;

/// <summary>Each test is named for the place in a paper that makes its claim.</summary>
public sealed class PaperClaimTests
{
    [Theory]
    [InlineData("clique")]
    [InlineData("ring")]
    [InlineData("active-directory")]
    public void WinFs_4_1_each_update_is_sent_once_to_each_other_site(string topology) =>
        Assert.Equal(11, Mean($"replicas = 12, topology = {topology}, workload {{ kind = rounds, rounds = 20, "
            + "updates-per-round = 5 }", "data-per-update"));

    [Theory]
    [InlineData("clique", 4 * (8 - (28.0 / 49)), 0.3)]
    [InlineData("star", 28, 0)]
    [InlineData("list", 23, 0.4)]
    public void WinFs_equation_1_overhead_depends_on_the_topology_alone(string topology, double overhead, double within) =>
        Assert.Equal(
            overhead, Mean($"topology = {topology}, workload {{ kind = rounds, rounds = 1500 }}", "overhead-per-round"), within);

    [Fact]
    public void WinFs_4_2_a_hot_item_costs_one_message_however_often_it_is_written() =>
        Assert.Equal(7,
            Mean("workload { kind = rounds, rounds = 1, updates-per-round = 500, items = 1, writers = [r1] }", "data-messages"));

    [Fact]
    public void WinFs_5_1_a_clique_converges_in_logarithmic_time()
    {
        static double Rounds(int sites) =>
            Mean($"replicas = {sites}, runs = 10, workload {{ kind = rounds, rounds = 4, updates-per-round = 2 }}",
                "convergence-rounds");

        Assert.Equal(Rounds(32) - Rounds(8), Rounds(128) - Rounds(32), 0.6);
    }

    [Fact]
    public void WinFs_6_a_clique_is_robust_to_loss_and_a_star_is_not()
    {
        static double Slowdown(string topology) =>
            Rounds(topology, "20%") / Rounds(topology, "0%");
        static double Rounds(string topology, string loss) =>
            Mean($"topology = {topology}, runs = 200, faults.message-loss = {loss}, workload {{ kind = rounds, rounds = 1, "
                + "writers = [r1] }", "convergence-rounds");

        Assert.InRange(Slowdown("clique"), 1.2, 2);
        Assert.True(Slowdown("star") > 2);
    }

    [Theory]
    [InlineData(3, false)]
    [InlineData(4, true)]
    public void ConflictRates_3_4_identical_conflicts_need_four_replicas(int replicas, bool occur) => Assert.Equal(
        occur, Mean($"replicas = {replicas}, conflicts.identical = resolve, workload {{ kind = events, events = 20000 }}",
            "identical-conflicts") > 0);

    [Fact]
    public void ConflictRates_equation_8_two_replicas_conflict_on_one_event_in_twelve() =>
        Assert.Equal(1.0 / 12, Mean("replicas = 2, workload { kind = events, events = 40000 }", "conflict-rate"), 0.004);

    private static double Mean(string scenario, string metric)
    {
        var result = Emulate.All(scenario);
        Assert.True(result.Passed);
        return result.Points[0].Metrics[metric].Mean;
    }
}
