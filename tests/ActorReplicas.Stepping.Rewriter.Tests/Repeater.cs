using Akka.Actor;

namespace ActorReplicas.Stepping.Rewriter.Tests;

/// <summary>One actor system, on which a test plays a scene several times.</summary>
public sealed class Repeater : IDisposable
{
    public ActorSystem System { get; } = ActorSystem.Create("tests", Simulation.Config.WithFallback("""
        akka.loglevel = off
        akka.persistence.journal.plugin = akka.persistence.journal.inmem
        akka.persistence.snapshot-store.plugin = akka.persistence.snapshot-store.inmem
        own-thread.type = PinnedDispatcher
        akka.actor.deployment {
          default { nr-of-instances = 3, routees.paths = [/user/a, /user/b, /user/c], within = 1m }
          /round-robin-pool.router = round-robin-pool
          /round-robin-group.router = round-robin-group
          /random-pool.router = random-pool
          /random-group.router = random-group
          /smallest-mailbox-pool.router = smallest-mailbox-pool
          /broadcast-pool.router = broadcast-pool
          /broadcast-group.router = broadcast-group
          /scatter-gather-pool.router = scatter-gather-pool
          /scatter-gather-group.router = scatter-gather-group
          /tail-chopping-pool { router = tail-chopping-pool, tail-chopping-router.interval = 1s }
          /tail-chopping-group { router = tail-chopping-group, tail-chopping-router.interval = 1s }
          /consistent-hashing-pool.router = consistent-hashing-pool
          /consistent-hashing-group.router = consistent-hashing-group
        }
        """));

    /// <summary>Plays a scene without a seed and with three, and returns each log. Each must repeat, step for step.</summary>
    public List<string> Logs(Action<Simulation, List<object>> scene) => [.. new long?[] { null, 1, 2, 3 }.Select(seed =>
    {
        var first = Play(seed, scene);
        Assert.Equal(first, Play(seed, scene));
        return first.Log;
    })];

    /// <summary>The log of a scene that ends the same in any order.</summary>
    public string Log(Action<Simulation, List<object>> scene) => Assert.Single(Logs(scene).Distinct());

    /// <summary>What an async handler returns, and at what virtual second.</summary>
    public string Result(Func<IActorRef, Task<object>> handler) => Log((simulation, log) =>
    {
        var echo = simulation.ActorOf(Scripted.Echo, "echo");
        simulation.ActorOf(Scripted.With(self => self.OnAsync<string>(async _ =>
        {
            try
            {
                log.Add(await handler(echo));
            }
            catch (Exception failure)
            {
                log.Add(failure.GetType().Name);
            }

            log.Add($"at {simulation.Now.TotalSeconds}");
        })), "subject").Tell("go");
        simulation.RunUntil(() => log.Count == 2);
    });

    public void Dispose() => System.Dispose();

    private (string Log, string Steps) Play(long? seed, Action<Simulation, List<object>> scene)
    {
        using var simulation = new Simulation(System, seed);
        List<object> log = [];
        scene(simulation, log);
        var steps = simulation.LastSteps.Select(step => $"{step.Time} {step.Message.GetType().Name}");
        return (string.Join(' ', log), string.Join('\n', steps));
    }
}
