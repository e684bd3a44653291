using ActorReplicas.Stepping.Schedules;
using Akka.Actor;
using CsCheck;

namespace ActorReplicas.Stepping.Tests;

public sealed class SearchTests(SystemFixture fixture) : IClassFixture<SystemFixture>
{
    private readonly ActorSystem _system = fixture.System;

    [Fact]
    public void Priorities_find_a_race_that_even_draws_miss()
    {
        ScheduleSearch.Random(_system, 200, OneMessageOutwaitsThirty);

        var failure = Assert.Throws<SimulationException>(() => ScheduleSearch.Priority(_system, 20, OneMessageOutwaitsThirty));

        Assert.Equal("slow", failure.Deliveries[^1].Message);
    }

    [Fact]
    public void Priorities_do_not_starve_what_a_polling_actor_waits_for()
    {
        var ended = 0;
        ScheduleSearch.Priority(_system, 10, simulation =>
        {
            List<object> log = [];
            simulation.ActorOf(Scripted.With(self => self.On<string>(self.Inside.Self.Tell)), "poller").Tell("again");
            simulation.ActorOf(Scripted.Logging(log), "logger").Tell("awaited");
            simulation.RunUntil(() => log.Count == 1);
            ended++;
        });

        Assert.Equal(10, ended);
    }

    [Fact]
    public void A_failure_shrinks_to_the_one_fault_that_matters_and_replays()
    {
        var failure = Assert.Throws<SimulationException>(() => ScheduleSearch.Random(_system, 100, SevenComesOnce));

        Assert.Matches(@"^\d+/7\.1$", failure.Schedule);
        Assert.Contains($"Replay(system, \"{failure.Schedule}\", test)", failure.Message);
        var again = Assert.Throws<SimulationException>(() => ScheduleSearch.Replay(_system, failure.Schedule, SevenComesOnce));
        Assert.Equal(failure.Message, again.Message);
    }

    [Fact]
    public void A_search_that_delivers_nothing_does_not_pass()
    {
        static void NeverSteps(Simulation simulation) => simulation.ActorOf(Scripted.Echo, "echo").Tell("hello");

        Action[] searches =
        [
            () => ScheduleSearch.Random(_system, 3, NeverSteps),
            () => ScheduleSearch.Priority(_system, 3, NeverSteps),
            () => ScheduleSearch.Exhaustive(_system, 3, NeverSteps),
        ];

        Assert.All(searches, search => Assert.Contains("checked nothing", Assert.Throws<SimulationException>(search).Message));
    }

    [Fact]
    public void A_supervisor_swallows_the_failure_of_a_child_but_not_its_failed_assertion()
    {
        ScheduleSearch.Random(_system, 3, simulation => InAChild(simulation, () => throw new InvalidOperationException()));

        var failure = Assert.Throws<SimulationException>(
            () => ScheduleSearch.Random(_system, 3, simulation => InAChild(simulation, () => Assert.Fail("sold twice"))));

        Assert.Contains("child failed: sold twice", failure.Message);

        static void InAChild(Simulation simulation, Action handler)
        {
            var child = Scripted.With(self => self.On<string>(_ => handler()));
            simulation.ActorOf(Scripted.With(self => self.Inside.ActorOf(child, "child").Tell("go")), "parent");
            simulation.RunUntilIdle();
        }
    }

    [Fact]
    public void Shrinking_does_not_slip_to_another_failure()
    {
        var failure = Assert.Throws<SimulationException>(() => ScheduleSearch.Random(_system, 1, simulation =>
        {
            var log = SendTen(simulation, duplicateRate: 0.9);
            throw log.Count > 12 ? new IOException("many") : new IOException("few");
        }));

        Assert.StartsWith("many", failure.Message);
        Assert.Equal(13, failure.Deliveries.Count);
    }

    [Theory]
    [InlineData(0, 1)]
    [InlineData(1, 1 + 10)]
    [InlineData(2, 1 + 10 + 45)]
    public void An_exhaustive_search_runs_each_schedule_within_its_bound_once(int departures, int schedules)
    {
        List<string> runs = [];
        void Test(Simulation simulation) => runs.Add(string.Join(' ', SendTen(simulation, duplicateRate: 0.5)));

        Assert.True(ScheduleSearch.Exhaustive(_system, schedules, Test, departures));

        Assert.Equal(schedules, runs.Distinct().Count());
        Assert.False(ScheduleSearch.Exhaustive(_system, schedules, Test, departures + 1));
    }

    [Fact]
    public void A_failure_that_does_not_repeat_is_reported_as_such()
    {
        var runs = 0;

        var failure =
            Assert.Throws<SimulationException>(() => ScheduleSearch.Random(_system, 5, _ => Assert.NotEqual(3, ++runs)));

        Assert.Contains("ran differently with the same schedule", failure.Message);
    }

    [Fact]
    public void A_schedule_survives_being_written_and_read() => Gen.Select(Gen.Long[0, 1000], Gen.Int[0, 2].Array[0, 30]).Check(
        100,
        sample =>
        {
            var read = Schedule.Parse(new Schedule(sample.Item1, sample.Item2).ToString());

            Assert.Equal(sample.Item1, read.Seed);
            Assert.Equal(sample.Item2, sample.Item2.Select((_, index) => read.Values.ElementAtOrDefault(index)));
        });

    [Theory]
    [InlineData("", "is not a schedule")]
    [InlineData("7/3", "is not a schedule")]
    [InlineData("7/5.1/3.1", "is not a schedule")]
    [InlineData("7/999999999.1", "is not a schedule")]
    [InlineData("7/3.2", "no longer fits")]
    [InlineData("7/500.1", "no longer fits")]
    public void A_schedule_that_cannot_be_followed_is_refused(string schedule, string why) => Assert.Contains(
        why, Assert.Throws<ArgumentException>(() => ScheduleSearch.Replay(_system, schedule, SevenComesOnce)).Message);

    [Fact]
    public void Bounds_out_of_range_are_refused()
    {
        Assert.Throws<ArgumentOutOfRangeException>(() => ScheduleSearch.Random(_system, 0, SevenComesOnce));
        Assert.Throws<ArgumentOutOfRangeException>(() => ScheduleSearch.Priority(_system, 1, SevenComesOnce, depth: 101));
        Assert.Throws<ArgumentOutOfRangeException>(() => ScheduleSearch.Exhaustive(_system, 1, SevenComesOnce, departures: -1));
    }

    private static void OneMessageOutwaitsThirty(Simulation simulation)
    {
        List<object> log = [];
        var logger = simulation.ActorOf(Scripted.Logging(log), "logger");
        logger.Tell("slow");
        simulation.ActorOf(Scripted.With(_ => Enumerable.Range(0, 30).ToList().ForEach(number => logger.Tell(number))), "quick");
        simulation.RunUntilIdle();
        Assert.NotEqual("slow", log[^1]);
    }

    private static void SevenComesOnce(Simulation simulation) =>
        Assert.Single(SendTen(simulation, duplicateRate: 0.5), number => number is 7);

    private static List<object> SendTen(Simulation simulation, double duplicateRate)
    {
        List<object> log = [];
        simulation.Faults.Duplicate(_ => true, duplicateRate);
        var logger = simulation.ActorOf(Scripted.Logging(log), "logger");
        for (var number = 0; number < 10; number++)
            logger.Tell(number);
        simulation.RunUntilIdle();
        return log;
    }
}
