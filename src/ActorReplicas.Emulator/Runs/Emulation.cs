using System.Runtime.ExceptionServices;
using ActorReplicas.Bayou;
using ActorReplicas.Emulator.Actors;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Scenarios;
using ActorReplicas.Stepping;
using Akka.Actor;
using Akka.Configuration;

namespace ActorReplicas.Emulator.Runs;

/// <summary>The actors of one run, on their own simulation.</summary>
internal sealed class Emulation : IDisposable
{
    // A system takes half a second to start and a simulation inside it microseconds, so a process has one.
    private static readonly Lazy<ActorSystem> SharedSystem = new(() =>
        ActorSystem.Create(
            "replicas", Simulation.Config.WithFallback(ConfigurationFactory.ParseString(Defaults.Text("akka.conf")))));

    private readonly Stepper _stepper;
    private readonly IActorRef _driver;

    public Emulation(Scenario scenario, long seed, RunOptions? options = null, ActorSystem? system = null)
    {
        _stepper = new Stepper(system ?? SharedSystem.Value, seed: null, isPlain: true);
        var run = Context = new RunContext(scenario, seed, options ?? new RunOptions(), _stepper.Timers);
        try
        {
            _driver = _stepper.ActorOf(Props.CreateBy(new Factory<DriverActor>(() => new DriverActor(run))), "driver");
        }
        catch (SimulationException)
        {
            _stepper.Dispose();
            throw;
        }
    }

    public RunContext Context { get; }

    /// <summary>Starts the actor system on another thread, while the caller reads its input.</summary>
    public static void WarmUp() => Task.Run(() => SharedSystem.Value);

    public static RunResult Run(
        Scenario scenario, long seed, RunOptions? options = null, CancellationToken cancellation = default)
    {
        using var emulation = new Emulation(scenario, seed, options);
        return emulation.Await(Play.Whole, cancellation);
    }

    /// <summary>Hands the driver a routine. It goes on whenever the actors are stepped.</summary>
    public Task<T> Start<T>(Func<Stage, Task<T>> routine)
    {
        var done = new TaskCompletionSource<T>();
        _driver.Tell((Func<Stage, Task>)(async stage => done.SetResult(await routine(stage))), null);
        return done.Task;
    }

    /// <summary>Steps the actors until a routine has ended.</summary>
    public T Await<T>(Func<Stage, Task<T>> routine, CancellationToken cancellation = default)
    {
        var task = Start(routine);
        StepWhile(() => !task.IsCompleted && !cancellation.IsCancellationRequested, TimeSpan.MaxValue);
        cancellation.ThrowIfCancellationRequested();
        return task.IsCompleted
            ? task.Result
            : throw new InvalidOperationException("The run came to a standstill before its end.");
    }

    /// <summary>Returns false if nothing more was due by <paramref name="until"/>.</summary>
    public bool StepWhile(Func<bool> goOn, TimeSpan until)
    {
        try
        {
            return _stepper.RunWhile(goOn, until);
        }
        catch (SimulationException failure) when (failure.InnerException is { } cause)
        {
            ExceptionDispatchInfo.Throw(cause is RunawayException ? new RunAbortedException(cause.Message, cause) : cause);
            throw;
        }
    }

    public void Dispose() => _stepper.Dispose();
}
