using Akka.Actor;
using Akka.Hosting;
using Akka.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace ActorReplicas.Stepping.Rewriter.Tests;

/// <summary>Paths, routers and hosts: what needs a simulation to have a /user of its own.</summary>
public sealed class ApplicationTests(Repeater repeater) : IClassFixture<Repeater>
{
    [Theory]
    [InlineData("round-robin", 12)]
    [InlineData("random", 12)]
    [InlineData("consistent-hashing", 12)]
    [InlineData("broadcast", 36)]
    [InlineData("scatter-gather", 12)]
    [InlineData("tail-chopping", 12)]
    [InlineData("smallest-mailbox", 12)]
    public void A_router_from_configuration_spreads_the_work_and_repeats(string kind, int replies)
    {
        foreach (var name in kind == "smallest-mailbox" ? [$"{kind}-pool"] : new[] { $"{kind}-pool", $"{kind}-group" })
        {
            var logs = repeater.Logs((simulation, log) =>
            {
                var worker = Scripted.With(self => self.On<object>(_ => self.Reply(self.Inside.Self.Path.Name[^1])));
                Array.ForEach(["a", "b", "c"], member => simulation.ActorOf(worker, member));
                var router = simulation.ActorOf(worker.WithRouter(FromConfig.Instance), name);
                var client = simulation.ActorOf(Scripted.Logging(log), "client");
                for (var key = 0; key < 12; key++)
                    router.Tell(new ConsistentHashableEnvelope(key, key), client);
                simulation.RunUntilIdle();
            });

            Assert.All(logs, log => Assert.Equal(replies, log.Split(' ').Length));
            Assert.InRange(logs.SelectMany(log => log.Split(' ')).Distinct().Count(), 2, 3);
        }
    }

    [Fact]
    public void A_pool_grows_under_a_backlog() => Assert.All(
        repeater.Logs((simulation, log) =>
        {
            var pool = new RoundRobinPool(1, new DefaultResizer(lower: 1, upper: 5, messagesPerResize: 1));
            var router = simulation.ActorOf(Scripted.With(_ => log.Add("routee")).WithRouter(pool), "pool");
            for (var number = 0; number < 20; number++)
                router.Tell(number);
            simulation.RunUntilIdle();
        }),
        log => Assert.StartsWith("routee routee", log));

    [Fact]
    public void Top_level_actors_on_any_dispatcher_are_found_by_path_and_stopped() => Assert.Equal(
        "/user/made found stopped", repeater.Log((simulation, log) => simulation.Run(async () =>
        {
            var made = repeater.System.ActorOf(Scripted.Echo.WithDispatcher("own-thread"), "made");
            log.Add(made.Path.ToStringWithoutAddress());
            log.Add(await repeater.System.ActorSelection("/user/ma*").Ask("found"));
            var death = made.WatchAsync();
            repeater.System.Stop(made);
            log.Add(await death ? "stopped" : "alive");
        })));

    [Fact]
    public void Two_simulations_each_have_their_own_user_guardian()
    {
        using var first = new Simulation(repeater.System, seed: 1);
        using var second = new Simulation(repeater.System, seed: 1);
        List<IActorRef> made = [first.ActorOf(Scripted.Echo, "echo"), second.ActorOf(Scripted.Echo, "echo")];
        List<IActorRef> found = [];
        var path = repeater.System.ActorSelection("/user/echo");

        foreach (var simulation in new[] { first, second })
            simulation.Run(async () => found.Add(await path.ResolveOne(TimeSpan.FromDays(1))));

        Assert.Equal(made, found);
        Assert.NotEqual(made[0], made[1]);
    }

    [Fact]
    public async Task A_host_starts_its_actors_inside_the_simulation()
    {
        var builder = Host.CreateEmptyApplicationBuilder(null);
        builder.Services.AddAkka("hosted", akka => akka
            .AddHocon(Simulation.Config.WithFallback("akka.loglevel = off"), HoconAddMode.Prepend)
            .WithActors(async (system, registry, resolver) =>
            {
                await Task.Delay(TimeSpan.FromHours(1));
                registry.Register<Greeter>(system.ActorOf(resolver.Props<Greeter>(), "greeter"));
            }));
        using var host = builder.Build();
        var simulation = new Simulation(host.Services.GetRequiredService<ActorSystem>(), seed: 1);

        simulation.Run(() => host.StartAsync());
        var greeter = host.Services.GetRequiredService<IRequiredActor<Greeter>>().ActorRef;
        var reply = greeter.Ask<string>("hello");
        simulation.RunUntil(() => reply.IsCompleted);

        Assert.Equal("hello from /user/greeter in Production", await reply);
        Assert.Equal("3600.000s ask -> greeter: hello", simulation.LastSteps.Single().ToString());
        simulation.Dispose();
        await host.StopAsync();
    }

    private sealed class Greeter(IHostEnvironment environment) : UntypedActor
    {
        protected override void OnReceive(object message) =>
            Sender.Tell($"{message} from {Self.Path.ToStringWithoutAddress()} in {environment.EnvironmentName}");
    }
}
