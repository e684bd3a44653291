using Akka.Actor;

namespace ActorReplicas.Stepping.Tests;

public sealed class InterleavingTests(SystemFixture fixture) : IClassFixture<SystemFixture>
{
    [Fact]
    public void Seeds_give_many_orders_and_each_keeps_every_senders_own()
    {
        var orders = Enumerable.Range(1, 50).Select(Order).ToList();

        Assert.True(orders.Distinct().Count() > 40);
        Assert.All(orders, order => Assert.All("abc", sender =>
            Assert.Equal(
                "123", string.Concat(order.Split(' ').Where(message => message[0] == sender).Select(message => message[1])))));
    }

    [Fact]
    public void A_seed_gives_the_same_order_on_any_thread() =>
        Assert.Equal(Enumerable.Range(1, 50).Select(Order), Enumerable.Range(1, 50).AsParallel().AsOrdered().Select(Order));

    [Fact]
    public void A_disposed_simulation_leaves_nothing_in_the_system()
    {
        var state = RunAndForget();
        GC.Collect();

        Assert.False(state.IsAlive);
    }

    [Fact]
    public void The_portable_logarithm_agrees_with_the_platforms()
    {
        var random = new SeededRandom(1, "test");
        Assert.All(Enumerable.Range(0, 1000).Select(_ => 1 - random.Fraction()),
            x => Assert.Equal(Math.Log(x), SeededRandom.Log(x), 1e-14));
    }

    private WeakReference RunAndForget()
    {
        var state = new List<string>();
        using var simulation = new Simulation(fixture.System);
        simulation.ActorOf(Scripted.With(self => self.On<string>(state.Add)), "holder").Tell("kept");
        simulation.RunUntilIdle();
        return new WeakReference(state);
    }

    private string Order(int seed)
    {
        using var simulation = new Simulation(fixture.System, seed);
        List<string> seen = [];
        var sink = simulation.ActorOf(Scripted.With(self => self.On<string>(seen.Add)), "sink");
        foreach (var name in new[] { "a", "b", "c" })
        {
            var sender = simulation.ActorOf(Scripted.With(self => self.On<int>(number => sink.Tell($"{name}{number}"))), name);
            for (var number = 1; number <= 3; number++)
                sender.Tell(number);
        }

        simulation.RunUntilIdle();
        return string.Join(' ', seen);
    }
}
