using System.Runtime.ExceptionServices;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Observing;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Hocon;
using ActorReplicas.Stepping;
using Akka.Actor;
using Akka.Configuration;

namespace ActorReplicas.Emulator.Runs;

/// <summary>What may differ between two runs of one scenario and seed without changing the digest.</summary>
internal sealed record RunOptions
{
    public ITraceSink? Trace { get; init; }

    public IStore? Store { get; init; }

    /// <summary>Told now and then what share of the workload is done.</summary>
    public Action<double>? Progress { get; init; }

    /// <summary>See <see cref="RunSettings.Tester"/>.</summary>
    public IActorRef? Tester { get; init; }

    /// <summary>Passes each message through its actor's own mailbox, and not through <see cref="PlainMessages"/>.</summary>
    public bool UsesMailboxes { get; init; }
}

/// <summary>The actors of one run, on their own simulation.</summary>
internal sealed class Emulation : IDisposable
{
    // A system takes half a second to start and a simulation inside it microseconds, so a process has one.
    private static readonly Lazy<ActorSystem> SharedSystem = new(() =>
        ActorSystem.Create(
            "replicas", Simulation.Config.WithFallback(ConfigurationFactory.ParseString(AkkaSettings))));

    private readonly Stepper _stepper;
    private readonly IActorRef _driver;
    private readonly ReplicaKind _kind;

    public Emulation(Scenario scenario, long seed, RunOptions? options = null)
    {
        options ??= new RunOptions();
        var store = options.Store ?? (scenario.ReadsBackStorage ? new ValueStore() : null);
        if (options.Store is not null && scenario.Kind.ObjectionTo(options.Store, scenario) is { } objection)
            throw new WrongStoreException($"The store {objection}.");

        var run = new RunSettings(seed, scenario.Roster, scenario.Topology, scenario.Network, scenario.Faults)
        {
            Earlier = store is null ? RunRecord.None : RunRows.Read(store, scenario.Roster),
            IsStoring = store is not null,
            KeepsValues = store is ValueStore,
            ClosesBothEnds = scenario.Kind.ClosesBothEnds,
            IsTraced = options.Trace is not null,
            Tester = options.Tester,
        };
        var kind = scenario.Kind.PreparedFor(scenario, run);
        if (store is { OutlivesRun: true })
            kind = kind.ContinuingFrom(store);
        _kind = kind;
        var observer = Factory.Props(() => new ObserverActor(kind, run, store, options.Trace));
        _stepper = new Stepper(SharedSystem.Value, seed: null, isPlain: !options.UsesMailboxes);
        try
        {
            _driver =
                _stepper.ActorOf(Factory.Props(() => new DriverActor(scenario, run, kind, observer, options.Progress)), "driver");
        }
        catch (SimulationException)
        {
            Dispose();
            throw;
        }
    }

    /// <summary>What every actor system of this program starts from.</summary>
    public static string AkkaSettings => ConfigFile.Text<Emulation>("akka.conf");

    public TimeSpan Now => _stepper.Now;

    /// <summary>Starts the actor system on another thread, while the caller reads its input.</summary>
    public static void WarmUp() => Task.Run(() => SharedSystem.Value);

    public static RunResult Run(
        Scenario scenario, long seed, RunOptions? options = null, CancellationToken cancellation = default)
    {
        using var emulation = new Emulation(scenario, seed, options);
        return emulation.Await(new WholeRun(), cancellation) with { Exchanges = emulation._kind.Exchanges };
    }

    /// <summary>Hands the driver a routine. It goes on whenever the actors are stepped.</summary>
    public Task<Reply> Start(IRoutine routine)
    {
        var done = new TaskCompletionSource<Reply>();
        _driver.Tell(routine, new CallbackRef(reply => done.SetResult((Reply)reply)));
        return done.Task;
    }

    public T Await<T>(Routine<T> routine, CancellationToken cancellation = default) =>
        (T)Await((IRoutine)routine, cancellation).Answer!;

    /// <summary>Steps the actors until a routine has ended.</summary>
    public Reply Await(IRoutine routine, CancellationToken cancellation = default)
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
            ExceptionDispatchInfo.Throw(cause);
            throw;
        }
    }

    public void Dispose()
    {
        (_kind as IDisposable)?.Dispose();
        _stepper.Dispose();
    }
}
