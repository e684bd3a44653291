using ActorReplicas.Stepping.AkkaSeams;
using Akka.Actor;
using Akka.Pattern;
using Akka.Routing;
using CsCheck;

namespace ActorReplicas.Stepping.Tests;

/// <summary>Where Akka reads the real clock or draws at random, a simulation is right or says what is missing.</summary>
public sealed class WithoutRewriterTests(SystemFixture fixture) : IClassFixture<SystemFixture>
{
    [Theory]
    [InlineData(29, "answer at 29")]
    [InlineData(31, "timeout at 30")]
    public void An_ask_times_out_in_virtual_time(int replyAfter, string expected)
    {
        using var simulation = new Simulation(fixture.System);
        List<string> log = [];
        simulation.Faults.Delay(delivery => delivery.Message is "answer", TimeSpan.FromSeconds(replyAfter));
        var echo = simulation.ActorOf(Scripted.Echo, "echo");
        simulation.ActorOf(Scripted.With(self => self.OnAsync<int>(async seconds =>
        {
            var ask = echo.Ask<string>("answer", TimeSpan.FromSeconds(seconds));
            var result = await ask.ContinueWith(done => done.IsFaulted ? "timeout" : done.Result);
            log.Add($"{result} at {simulation.Now.TotalSeconds}");
        })), "asker").Tell(30);

        simulation.RunUntilIdle();

        Assert.Equal([expected], log);
        Assert.Equal(replyAfter, simulation.Now.TotalSeconds);
    }

    [Fact]
    public void A_child_is_stopped_at_its_third_failure_within_a_virtual_minute() => Gen.Int[0, 7].Array[8].Check(40, gaps =>
    {
        using var simulation = new Simulation(fixture.System);
        TimeSpan? stopped = null;
        simulation.ActorOf(Scripted.With(self =>
        {
            self.Strategy = new OneForOneStrategy(2, TimeSpan.FromMinutes(1), _ => Directive.Restart);
            var child = self.Inside.ActorOf(Scripted.With(inner => inner.On<string>(_ => throw new IOException())));
            self.Inside.Watch(child);
            self.On<Terminated>(_ => stopped = simulation.Now);
            for (var count = 1; count <= gaps.Length; count++)
                self.Inside.System.Scheduler.ScheduleTellOnce(10_000 * gaps[..count].Sum(), child, "fail", null);
        }), "parent");

        simulation.RunUntilIdle();

        Assert.Equal(ThirdInAWindow(gaps.Select((_, index) => 10 * gaps[..(index + 1)].Sum())), stopped?.TotalSeconds);
    });

    [Fact]
    public void Jitter_follows_the_seed()
    {
        Assert.Equal(RestartTime(1), RestartTime(1));
        Assert.NotEqual(RestartTime(1), RestartTime(2));
    }

    [Fact]
    public void A_random_router_is_an_error_that_names_the_package()
    {
        using var simulation = new Simulation(fixture.System);

        var failure =
            Assert.Throws<SimulationException>(() => simulation.ActorOf(new RandomPool(2).Props(Scripted.Echo), "pool"));

        Assert.Contains("Router pool", failure.Message);
        Assert.Contains("ActorReplicas.Stepping.Rewriter", failure.Message);
    }

    [Fact]
    public void A_missing_internal_is_named_with_the_versions()
    {
        var failure = Assert.Throws<NotSupportedException>(() => AkkaInternals.Member(typeof(ActorCell), "_gone"));

        Assert.Contains("ActorCell._gone, which is missing from Akka 1.5.", failure.Message);
    }

    private static double? ThirdInAWindow(IEnumerable<int> failures)
    {
        List<int> window = [];
        foreach (var time in failures)
        {
            window = window.Count > 0 && time - window[0] <= 60 ? [.. window, time] : [time];
            if (window.Count == 3)
                return time;
        }

        return null;
    }

    private TimeSpan RestartTime(long seed)
    {
        using var simulation = new Simulation(fixture.System, seed);
        var options = Backoff.OnStop(Scripted.Echo, "child", TimeSpan.FromMinutes(1), TimeSpan.FromHours(1), 0.5, -1);
        simulation.ActorOf(BackoffSupervisor.Props(options), "backoff");
        simulation.ActorOf(
            Scripted.With(self => self.Inside.ActorSelection("../backoff/child").Tell(PoisonPill.Instance)), "killer");
        simulation.RunUntilIdle();
        return simulation.Now;
    }
}
