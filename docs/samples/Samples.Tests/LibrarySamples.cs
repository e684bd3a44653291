using ActorReplicas.Bayou;
using ActorReplicas.Model;
using ActorReplicas.TestKit;
using Xunit.Abstractions;

namespace Samples;

public sealed class LibrarySamples(ITestOutputHelper output)
{
    [Fact]
    public void The_model_gives_a_rate_and_the_likeliest_states()
    {
        var model = ConflictModel.Build(replicas: 6);
        var rate = model.Solve(ratio: 0.5).ConflictRate;
        foreach (var state in model.SolveStates(ratio: 0.5).Likeliest(5))
            output.WriteLine($"{state.Probability:P1}  {state.Drawing}");

        Assert.Equal(0.2460561034, rate, 1e-9);
    }

    [Fact]
    public void A_merge_procedure_can_be_a_delegate()
    {
        var setup = ClusterSetup.Of("desk")
            .With("""protocol = bayou, bayou.schema = ["CREATE TABLE waiting (guest TEXT)"]""")
            .WithMergeProcedure("wait", context => [new Statement("INSERT INTO waiting VALUES (?)", context.Data["guest"])]);
        using var cluster = setup.Start();

        cluster.Do("""
            do = write, replica = desk, update = [], data.guest = Ada
            check { query = "SELECT 'full'", expect = [] }, procedure = wait
            """);

        Assert.Equal([["Ada"]], cluster["desk"].Query("SELECT guest FROM waiting"));
    }
}
