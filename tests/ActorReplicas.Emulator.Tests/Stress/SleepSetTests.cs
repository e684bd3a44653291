using ActorReplicas.Search.Explore;

namespace ActorReplicas.Emulator.Tests.Stress;

public sealed class SleepSetTests
{
    private const string Overlapping = """
        replicas = [a, b, c]
        script = [
          { do = put, replica = a, key = x, value = 1 }, { do = put, replica = c, key = x, value = 2 }
          { do = sync, between = [a, b], time = 5s }, { do = pull, replica = c, from = b, time = 5s }
        ]
        """;

    [Theory]
    [InlineData("winfs", null)]
    [InlineData("version-vector", 1)]
    public void Every_state_of_the_full_search_is_reached_with_fewer_moves(string protocol, int? maxLosses)
    {
        var (reduced, full) = Both($"protocol = {protocol}, {Overlapping}", maxLosses);

        Assert.True(reduced.IsComplete);
        Assert.Equal(full.States, reduced.States);
        Assert.True(reduced.Transitions < full.Transitions);
    }

    [Theory]
    [InlineData("flaws = [early-knowledge]")]

    [InlineData("conflicts { resolution.script = \"return values[0]\", promises = [order-independent] }")]
    public void A_failure_of_the_full_search_is_found_in_as_few_steps(string fault)
    {
        var (reduced, full) = Both($"{fault}, {Overlapping}", maxLosses: null);

        Assert.Equal(full.Failure.Value.Violation.Check, reduced.Failure.Value.Violation.Check);
        Assert.Equal(full.Failure.Value.Scenario["script"].Count(), reduced.Failure.Value.Scenario["script"].Count());
    }

    private static (SearchResult Reduced, SearchResult Full) Both(string scenario, int? maxLosses)
    {
        var bounds = new SearchBounds(SearchBounds.DefaultStates, maxLosses);
        return (Explore(bounds), Explore(bounds with { SkipsIndependentOrders = false }));

        SearchResult Explore(SearchBounds within) => new Explorer(Emulate.File(scenario), within, jobs: 1).Run();
    }
}
