using Akka.Actor;

namespace ActorReplicas.Stepping.Tests;

public sealed class FaultTests(SystemFixture fixture) : IClassFixture<SystemFixture>, IDisposable
{
    private readonly Simulation _simulation = new(fixture.System);
    private readonly List<object> _log = [];

    private SimulationFaults Faults => _simulation.Faults;

    public void Dispose() => _simulation.Dispose();

    [Fact]
    public void Each_message_suffers_the_first_rule_that_fits()
    {
        Faults.Drop(delivery => delivery.Message is 1);
        Faults.Duplicate(delivery => delivery.Message is 1 or 2);
        Faults.Delay(delivery => delivery.Message is 2 or 3, TimeSpan.FromHours(1));

        Send(Logger(), 1, 2, 3, 4);

        Assert.Equal([2, 2, 4, 3], _log);
        Assert.Equal(TimeSpan.FromHours(1), _simulation.Now);
    }

    [Fact]
    public void Held_messages_come_in_order_when_the_rule_ends()
    {
        var logger = Logger();
        using (Faults.Hold(delivery => delivery.Message is < 3))
            Send(logger, 1, 2, 3);
        Assert.Equal([3], _log);

        Send(logger, 0);

        Assert.Equal([3, 1, 2, 0], _log);
    }

    [Fact]
    public void A_rate_strikes_about_that_share_and_follows_the_seed()
    {
        Assert.InRange(Survivors(1).Count, 700, 800);
        Assert.Equal(Survivors(1), Survivors(1));
        Assert.NotEqual(Survivors(1), Survivors(2));
    }

    [Fact]
    public void A_crash_loses_the_state_and_what_comes_before_the_restart()
    {
        var adder = Adder(_simulation, _log);
        Send(adder, 1, 2);

        Faults.Crash(adder);
        Send(adder, 40);
        Faults.Restart(adder);
        Send(adder, 5);

        Assert.Equal([1, 3, 5], _log);
    }

    [Fact]
    public void A_search_tries_a_crash_at_each_message() => Assert.Equal(
        ["1 3", "1 3 7", "1 4", "2 6"],
        fixture.Outcomes(
            (simulation, log) =>
            {
                simulation.Faults.CrashOn(_ => true, rate: 0.1);
                var adder = Adder(simulation, log);
                foreach (var number in new[] { 1, 2, 4 })
                    adder.Tell(number);
            },
            departures: 1));

    [Theory]
    [InlineData(0, new[] { "reply timeout" })]
    [InlineData(0.1, new[] { "reply timeout", "timeout reply" })]
    public void A_timeout_beats_a_reply_only_if_timers_may_fire_early(double rate, string[] expected) =>
        Assert.Equal(expected, fixture.Outcomes((simulation, log) =>
        {
            simulation.Faults.FireTimersEarly(rate);
            var echo = simulation.ActorOf(Scripted.Echo, "echo");
            simulation.ActorOf(Scripted.With(self =>
            {
                echo.Tell("reply");
                self.Inside.System.Scheduler.ScheduleTellOnce(1000, self.Inside.Self, "timeout", null);
                self.On<string>(log.Add);
            }), "client");
        }));

    [Fact]
    public void A_failure_shows_the_faults_among_the_last_steps()
    {
        Faults.Drop(_ => true);
        Logger().Tell("lost");

        var failure = Assert.Throws<SimulationException>(() => _simulation.RunUntil(() => false));

        Assert.Contains("outside -> logger: lost (dropped)", failure.Message);
        Assert.Empty(_simulation.LastSteps);
    }

    [Fact]
    public void A_condition_that_throws_fails_the_step()
    {
        Faults.Drop(delivery => (int)delivery.Message > 0);

        Assert.IsType<InvalidCastException>(Assert.Throws<SimulationException>(() => Send(Logger(), "text")).InnerException);
    }

    [Fact]
    public void Bad_requests_are_refused()
    {
        var logger = Logger();

        Assert.Throws<ArgumentOutOfRangeException>(() => Faults.Drop(_ => true, rate: double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>(() => Faults.FireTimersEarly(1.5));
        Assert.Throws<ArgumentOutOfRangeException>(() => Faults.Delay(_ => true, TimeSpan.FromSeconds(-1)));
        Assert.Throws<ArgumentException>(() => Faults.Crash(fixture.System.DeadLetters));
        Assert.Throws<InvalidOperationException>(() => Faults.Restart(logger));
        Faults.Crash(logger);
        Assert.Throws<InvalidOperationException>(() => Faults.Crash(logger));
    }

    private static IActorRef Adder(Simulation simulation, List<object> log) => simulation.ActorOf(Scripted.With(self =>
    {
        var sum = 0;
        self.On<int>(number => log.Add(sum += number));
    }), "adder");

    private List<object> Survivors(long seed)
    {
        using var simulation = new Simulation(fixture.System, seed);
        List<object> log = [];
        simulation.Faults.Drop(_ => true, rate: 0.25);
        var logger = simulation.ActorOf(Scripted.Logging(log), "logger");
        for (var number = 0; number < 1000; number++)
            logger.Tell(number);
        simulation.RunUntilIdle();
        return log;
    }

    private IActorRef Logger() => _simulation.ActorOf(Scripted.Logging(_log), "logger");

    private void Send(IActorRef actor, params object[] messages)
    {
        foreach (var message in messages)
            actor.Tell(message);
        _simulation.RunUntilIdle();
    }
}
