using Akka.Actor;
using Akka.Routing;
using CsCheck;

namespace ActorReplicas.Stepping.Tests;

/// <summary>The orders that a simulation tries must be all those that Akka allows, and no others.</summary>
public sealed class OrderTests(SystemFixture fixture) : IClassFixture<SystemFixture>
{
    [Fact]
    public void The_orders_are_exactly_the_merges_of_what_each_actor_sent() => Gen.Int[1, 2].Array[1, 3].Check(6, counts =>
    {
        var sent = counts.Select((count, sender) => Enumerable.Range(0, count).Select(n => $"{sender}.{n}").ToList()).ToList();

        var outcomes = fixture.Outcomes((simulation, log) =>
        {
            var sink = simulation.ActorOf(Scripted.Logging(log), "sink");
            foreach (var (sender, messages) in sent.Index())
                simulation.ActorOf(Scripted.With(_ => messages.ForEach(sink.Tell)), $"sender-{sender}");
        });

        Assert.Equal(Merges(sent).Select(merge => string.Join(' ', merge)).Order(StringComparer.Ordinal), outcomes);
    });

    [Theory]
    [InlineData(false, new[] { "direct relayed", "relayed direct" })]
    [InlineData(true, new[] { "direct relayed" })]
    public void A_relayed_message_overtakes_its_cause_unless_order_is_causal(bool isCausal, string[] expected) =>
        Assert.Equal(expected, fixture.Outcomes((simulation, log) =>
        {
            if (isCausal)
                simulation.KeepCausalOrder();
            var sink = simulation.ActorOf(Scripted.Logging(log), "sink");
            sink.Tell("direct");
            simulation.ActorOf(Scripted.Relay(sink), "relay").Tell("relayed");
        }));

    [Fact]
    public void Causal_order_cannot_begin_while_messages_wait()
    {
        using var simulation = new Simulation(fixture.System, seed: 1);
        simulation.ActorOf(Scripted.Echo, "echo").Tell("waiting");

        Assert.Throws<InvalidOperationException>(simulation.KeepCausalOrder);
    }

    [Fact]
    public void News_of_a_death_follows_the_last_words() => Assert.Equal(["one two died"], fixture.Outcomes((simulation, log) =>
    {
        var worker = simulation.ActorOf(Scripted.With(self => self.On<string>(_ =>
        {
            self.Reply("one");
            self.Reply("two");
            self.Inside.Stop(self.Inside.Self);
        })), "worker");
        simulation.ActorOf(Scripted.With(self =>
        {
            self.Inside.WatchWith(worker, "died").Tell("work");
            self.On<string>(log.Add);
        }), "watcher");
    }));

    [Fact]
    public void A_stop_races_with_earlier_messages_and_beats_later_ones() =>
        Assert.Equal(["", "first", "first second"], fixture.Outcomes((simulation, log) =>
        {
            var worker = simulation.ActorOf(Scripted.Logging(log), "worker");
            simulation.ActorOf(Scripted.With(self =>
            {
                worker.Tell("first");
                worker.Tell("second");
                self.Inside.Stop(worker);
                worker.Tell("too late");
            }), "boss");
        }));

    [Fact]
    public void An_actor_that_stops_itself_handles_nothing_more() => Assert.Equal(["1"], fixture.Outcomes((simulation, log) =>
    {
        var actor = simulation.ActorOf(Scripted.Logging(log), "actor");
        actor.Tell(1);
        actor.Tell(PoisonPill.Instance);
        actor.Tell(2);
    }));

    [Fact]
    public void Timers_that_are_due_together_race_unless_one_actor_set_them_together() =>
        Assert.Equal(["a1 a2 b1", "a1 b1 a2", "b1 a1 a2"], fixture.Outcomes((simulation, log) =>
        {
            foreach (var ticks in new[] { "a1 a2", "b1" })
            {
                simulation.ActorOf(Scripted.With(self =>
                {
                    foreach (var tick in ticks.Split(' '))
                        self.Inside.System.Scheduler.Advanced.ScheduleOnce(TimeSpan.FromSeconds(1), () => log.Add(tick));
                }), ticks[..1]);
            }
        }));

    [Theory]
    [InlineData("lowest-first", "1 2 3 4 5")]
    [InlineData("holds-three", "5 3 4")]
    [InlineData("makes-wait", "5 3 4 1 2")]
    public void A_mailbox_decides_what_becomes_of_its_backlog(string mailbox, string expected) =>
        Assert.Equal([expected], fixture.Outcomes((simulation, log) =>
        {
            var actor = simulation.ActorOf(Props.Create(() => new Logger(log)).WithMailbox(mailbox), "actor");
            foreach (var number in new[] { 5, 3, 4, 1, 2 })
                actor.Tell(number);
        }));

    [Fact]
    public void The_smallest_mailbox_gets_the_next_message()
    {
        using var simulation = new Simulation(fixture.System);
        var router = simulation.ActorOf(Scripted.Logging([]).WithRouter(new SmallestMailboxPool(3)), "pool");
        for (var number = 0; number < 6; number++)
            router.Tell(number);

        simulation.RunUntilIdle();

        Assert.Equal([2, 2, 2], simulation.LastSteps.CountBy(step => step.Recipient).Select(routee => routee.Value));
    }

    private static IEnumerable<IEnumerable<string>> Merges(List<List<string>> lists) => lists.TrueForAll(list => list.Count == 0)
        ? [[]]
        : from first in lists
          where first.Count > 0
          from rest in Merges(lists.ConvertAll(list => list == first ? list[1..] : list))
          select rest.Prepend(first[0]);

    // Without a stash, which needs a mailbox of its own kind.
    private sealed class Logger(List<object> log) : UntypedActor
    {
        protected override void OnReceive(object message) => log.Add(message);
    }
}
