using Akka.Actor;
using Akka.Configuration;
using Akka.Dispatch;

namespace ActorReplicas.Stepping.Tests;

public sealed class SystemFixture : IDisposable
{
    public ActorSystem System { get; } = ActorSystem.Create("tests", Simulation.Config.WithFallback($$"""
        akka.loglevel = off
        # An actor that a test has let escape never stops, and shutting down would wait ten seconds for it.
        akka.coordinated-shutdown.phases.actor-system-terminate.timeout = 500ms
        lowest-first.mailbox-type = "{{typeof(LowestFirst).AssemblyQualifiedName}}"
        holds-three { mailbox-type = "Akka.Dispatch.BoundedMailbox", mailbox-capacity = 3, mailbox-push-timeout-time = 0s }
        makes-wait { mailbox-type = "Akka.Dispatch.BoundedMailbox", mailbox-capacity = 3, mailbox-push-timeout-time = 1h }
        """));

    /// <summary>Every log that the actors can write, over all schedules.</summary>
    public SortedSet<string> Outcomes(Action<Simulation, List<object>> start, int departures = int.MaxValue)
    {
        SortedSet<string> outcomes = new(StringComparer.Ordinal);
        Assert.True(ScheduleSearch.Exhaustive(System, 5000, Play, departures));
        return outcomes;

        void Play(Simulation simulation)
        {
            List<object> log = [];
            start(simulation, log);
            simulation.RunUntilIdle();
            outcomes.Add(string.Join(' ', log));
        }
    }

    public void Dispose() => System.Dispose();
}

public sealed class LowestFirst(Settings settings, Config config) : UnboundedPriorityMailbox(settings, config)
{
    protected override int PriorityGenerator(object message) => (int)message;
}
