using Akka.Actor;

namespace ActorReplicas.Stepping;

/// <summary>The loop of one simulation: waiting messages first, then the earliest timer.</summary>
internal sealed class Stepper : IDisposable
{
    // Flows into every task that an actor starts, and so tells such a task's messages from a test's.
    private static readonly AsyncLocal<Stepper?> Ancestor = new();

    [ThreadStatic]
    private static Stepper? _current;

    private readonly Lock _gate = new();
    private int _lastThread;

    /// <param name="system">A system made with <see cref="Simulation.Config"/>.</param>
    /// <param name="seed">The seed of a random interleaving, if one is wanted.</param>
    /// <param name="isPlain">Whether the actors can do with <see cref="PlainMessages"/>.</param>
    /// <param name="chooser">Decides the interleaving in place of the seed.</param>
    public Stepper(ActorSystem system, long? seed, bool isPlain = false, Chooser? chooser = null)
    {
        if (system.Dispatchers.DefaultGlobalDispatcher.Configurator is not { } real || system.Scheduler is not VirtualScheduler)
            throw new ArgumentException("Create the actor system with Simulation.Config.", nameof(system));
        if (isPlain)
        {
            Dispatcher = new PlainDispatcher(real, this);
        }
        else
        {
            AkkaInternals.Require();
            var dispatcher = new MailboxDispatcher(real, this, chooser ?? (seed is { } value ? new RandomChooser(value) : null));
            Dispatcher = dispatcher;
            Surroundings = new Surroundings((ExtendedActorSystem)system, dispatcher, seed ?? 0);
        }

        using var scope = Enter();
        Root = new Root((ExtendedActorSystem)system, Dispatcher, Rewriting.IsOn && !isPlain ? "user" : null);
        Dispatcher.RunMailboxes();
    }

    /// <summary>The simulation that this thread is stepping, if any.</summary>
    public static Stepper? Current => _current;

    public SteppingDispatcher Dispatcher { get; }

    /// <summary>Null for plain actors, which use none of it.</summary>
    public Surroundings? Surroundings { get; }

    public Root Root { get; }

    public Timeline Timers { get; } = new();

    public TimeSpan Now => Timers.Now;

    public bool IsDisposed { get; private set; }

    public bool IsInStep => _gate.IsHeldByCurrentThread;

    public bool StartedThisTask => Ancestor.Value == this;

    /// <summary>Whether code that runs between steps is the test's own, and not a task that has escaped.</summary>
    public bool IsCalledByTest => !StartedThisTask && Environment.CurrentManagedThreadId == _lastThread;

    public IActorRef ActorOf(Props props, string name)
    {
        using var scope = Enter();
        var actor = Root.ActorOf(props, name);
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
            if (!Dispatcher.Step(until) && !Dispatcher.TakeFromOutside())
            {
                Dispatcher.AwaitStrayActors();
                return false;
            }
        }

        return true;
    }

    public void Dispose()
    {
        if (IsDisposed)
            return;
        IsDisposed = true;
        using var scope = Enter();
        Dispatcher.Close(() =>
        {
            Root.Stop();
            Surroundings?.Application.Stop();
        });
    }

    /// <summary>
    /// Enters the simulation between steps, if it is the test that calls, perhaps on a new thread after an await.
    /// </summary>
    public Scope? TryVisit()
    {
        var isTest = IsCalledByTest || (!StartedThisTask && Simulation.OfThisTest?.Stepper == this);
        return isTest && !IsDisposed && _gate.TryEnter() ? new Scope(this) : null;
    }

    public Scope Enter()
    {
        _gate.Enter();
        return new Scope(this);
    }

    /// <summary>While it lasts, what this thread does is part of the simulation.</summary>
    public readonly struct Scope : IDisposable
    {
        private readonly Stepper _entered;
        private readonly Stepper? _outer = _current;
        private readonly Stepper? _ancestor = Ancestor.Value;
        private readonly SynchronizationContext? _context = SynchronizationContext.Current;
        private readonly AkkaRandom.Loan? _random;

        public Scope(Stepper stepper)
        {
            _entered = stepper;
            _random = stepper.Surroundings?.AkkaRandom.LendToThisThread();
            _current = stepper;
            Ancestor.Value = stepper;
            stepper._lastThread = Environment.CurrentManagedThreadId;

            // A test runner's context would otherwise capture the continuations of async handlers.
            SynchronizationContext.SetSynchronizationContext(null);
        }

        public void Dispose()
        {
            _current = _outer;
            Ancestor.Value = _ancestor;
            SynchronizationContext.SetSynchronizationContext(_context);
            _random?.End();
            _entered._gate.Exit();
        }
    }
}
