using ActorReplicas.Stepping;
using Akka.Actor;
using BenchmarkDotNet.Attributes;

namespace ActorReplicas.Benchmarks;

/// <summary>The floor under everything else: one message between two actors that do nothing with it.</summary>
public class ActorBenchmarks
{
    private const int Messages = 1_000_000;

    private ActorSystem _system;

    [GlobalSetup]
    public void Start() => _system = ActorSystem.Create("benchmark", Simulation.Config.WithFallback("akka.loglevel = off"));

    [GlobalCleanup]
    public void Stop() => _system.Dispose();

    [Benchmark(Baseline = true, OperationsPerInvoke = Messages)]
    public void BareAkka()
    {
        var done = new TaskCompletionSource();
        var props = Props.Create(() => new Player(done));
        _system.ActorOf(props).Tell(done, _system.ActorOf(props));
        done.Task.Wait();
    }

    [Benchmark(OperationsPerInvoke = Messages)]
    public void SteppedInTheOrderSent() => Simulate(seed: null);

    [Benchmark(OperationsPerInvoke = Messages)]
    public void SteppedWithASeed() => Simulate(seed: 1);

    [Benchmark(OperationsPerInvoke = Messages)]
    public void SteppedAsInARun()
    {
        var done = new TaskCompletionSource();
        var props = Props.Create(() => new Player(done));
        using var stepper = new Stepper(_system, seed: null, isPlain: true);
        stepper.ActorOf(props, "ping").Tell(done, stepper.ActorOf(props, "pong"));
        stepper.RunWhile(() => !done.Task.IsCompleted, TimeSpan.MaxValue);
    }

    private void Simulate(long? seed)
    {
        var done = new TaskCompletionSource();
        var props = Props.Create(() => new Player(done));
        using var simulation = new Simulation(_system, seed);
        simulation.ActorOf(props, "ping").Tell(done, simulation.ActorOf(props, "pong"));
        simulation.RunUntil(() => done.Task.IsCompleted, maxSteps: 2 * Messages);
    }

    private sealed class Player(TaskCompletionSource done) : UntypedActor
    {
        private int _received;

        protected override void OnReceive(object message)
        {
            if (++_received > Messages / 2)
                done.SetResult();
            else
                Sender.Tell(message);
        }
    }
}
