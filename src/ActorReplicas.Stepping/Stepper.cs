using Akka.Actor;

namespace ActorReplicas.Stepping;

/// <summary>The loop of one simulation: waiting messages first, then the earliest timer.</summary>
internal sealed class Stepper : IDisposable
{
    // Flows into every task that an actor starts, and so tells such a task's messages from a test's.
    private static readonly AsyncLocal<Stepper?> Ancestor = new();

    [ThreadStatic]
    private static Stepper? _current;

    private readonly Root _root;
    private bool _disposed;

    /// <param name="system">A system made with <see cref="Simulation.Config"/>.</param>
    /// <param name="seed">The seed of a random interleaving, if one is wanted.</param>
    /// <param name="isPlain">Whether the actors can do with <see cref="PlainMessages"/>.</param>
    public Stepper(ActorSystem system, long? seed, bool isPlain = false)
    {
        if (system.Dispatchers.DefaultGlobalDispatcher.Configurator is not { } real || system.Scheduler is not VirtualScheduler)
            throw new ArgumentException("Create the actor system with Simulation.Config.", nameof(system));
        Dispatcher =
            new SteppingDispatcher(real, this, seed is { } value ? new SeededRandom(value, "interleaving") : null, isPlain);
        using (Enter())
            _root = new Root((ExtendedActorSystem)system, Dispatcher);
    }

    /// <summary>The simulation that this thread is stepping, if any.</summary>
    public static Stepper? Current => _current;

    public SteppingDispatcher Dispatcher { get; }

    public Timeline Timers { get; } = new();

    public TimeSpan Now => Timers.Now;

    public Action<Delivery>? Delivering { get; init; }

    public bool StartedThisTask => Ancestor.Value == this;

    /// <summary>The thread that stepped last.</summary>
    public int Owner { get; private set; }

    public IActorRef ActorOf(Props props, string name)
    {
        using var scope = Enter();
        var actor = _root.ActorOf(props, name);
        Dispatcher.RunMailboxes();
        return actor;
    }

    /// <summary>
    /// Steps while asked to. Returns false if nothing more was due by <paramref name="until"/>, which time then moves to.
    /// </summary>
    public bool RunWhile(Func<bool> goOn, TimeSpan until)
    {
        using var scope = Enter();
        Dispatcher.TakeFromOutside();
        while (goOn())
        {
            if (Dispatcher.DeliverNext())
                continue;
            if (Timers.FireNext(until))
            {
                Dispatcher.RunMailboxes();
                Dispatcher.DeliverNext();
            }
            else if (!Dispatcher.TakeFromOutside())
            {
                Dispatcher.AwaitStrayActors();
                return false;
            }
        }

        return true;
    }

    public string DescribeAwaitingActors() => Dispatcher.DescribeAwaitingActors();

    public void Dispose()
    {
        if (_disposed)
            return;
        _disposed = true;
        using var scope = Enter();
        Dispatcher.Close(_root.Stop);
    }

    private Scope Enter()
    {
        var scope = new Scope(_current, Ancestor.Value, SynchronizationContext.Current);
        _current = this;
        Ancestor.Value = this;
        Owner = Environment.CurrentManagedThreadId;

        // A test runner's context would otherwise capture the continuations of async handlers.
        SynchronizationContext.SetSynchronizationContext(null);
        return scope;
    }

    private readonly struct Scope(Stepper? current, Stepper? ancestor, SynchronizationContext? context) : IDisposable
    {
        public void Dispose()
        {
            _current = current;
            Ancestor.Value = ancestor;
            SynchronizationContext.SetSynchronizationContext(context);
        }
    }
}
