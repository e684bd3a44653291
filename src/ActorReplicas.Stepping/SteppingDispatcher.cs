using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Dispatch;
using Akka.Dispatch.SysMsg;
using Akka.Routing;

namespace ActorReplicas.Stepping;

/// <summary>Holds every message back until a step, and tells what a test sends between steps from what has escaped.</summary>
internal abstract class SteppingDispatcher : MessageDispatcher
{
    // Waited only on the way to an error, so that the error can name the actor at fault.
    private static readonly TimeSpan StrayPatience = TimeSpan.FromMilliseconds(500);

    private readonly ConcurrentQueue<Action> _fromOutside = new();
    private volatile SimulationException? _failure;
    private volatile bool _isClosed;
    private int _unborn;

    protected SteppingDispatcher(MessageDispatcherConfigurator configurator, Stepper stepper)
        : base(configurator)
    {
        Stepper = stepper;
        Id = Dispatchers.DefaultDispatcherId;
    }

    public Stepper Stepper { get; }

    protected bool IsStepping => Stepper.Current == Stepper;

    public SteppingDispatcher ForNewActor()
    {
        _unborn++;
        return this;
    }

    /// <summary>Delivers a message, after firing a timer due by <paramref name="until"/> if none waits.</summary>
    public abstract bool Step(TimeSpan until);

    public virtual void SetTimer(TimeSpan delay, TimeSpan? interval, Action action, ICancelable? cancelable) =>
        Stepper.Timers.Set(delay, interval, action, cancelable);

    public sealed override void Attach(ActorCell cell)
    {
        if (!IsStepping)
        {
            Fail($"Actor {cell.Self.Path.ToStringWithoutAddress()} escaped to the thread pool: it was made with "
                + $"System.ActorOf, which starts actors on another thread. Use Context.ActorOf.{Rewriting.Advice}");
            _fromOutside.Enqueue(() => Attach(cell));
            return;
        }

        // A router asks for a dispatcher twice: for itself, and to check that of its routees.
        _unborn -= cell.Props.RouterConfig is NoRouter ? 1 : 2;
        Admit(cell);
        base.Attach(cell);
    }

    public sealed override void SystemDispatch(ActorCell cell, SystemMessage message)
    {
        if (!IsStepping)
        {
            SystemDispatchFromOutside(cell, message);
            return;
        }

        if (message is Supervise { Child: ActorRefWithCell { Underlying: ActorCell child } } && child.Dispatcher != this)
        {
            Fail($"Actor {Delivery.NameOf(child.Self)} escaped to the thread pool: it asks for the dispatcher "
                + $"{child.Dispatcher.Id}. In a simulation every actor must use the default one.{Rewriting.Advice}");
        }

        // A supervisor would restart the actor, and the test would pass.
        if (message is Failed failed && Assertions.In(failed.Cause) is { } assertion)
            Fail($"Actor {Delivery.NameOf(failed.Child)} failed: {assertion.Message}", assertion);

        NoteSystemMessage(cell, message);
        base.SystemDispatch(cell, message);
    }

    /// <summary>Takes in what a test sent between steps. Returns whether there was anything.</summary>
    public bool TakeFromOutside()
    {
        var any = RunQueued();
        RunMailboxes();
        return any;
    }

    /// <summary>Lets the actors handle their system messages, then throws if anything has gone wrong.</summary>
    public void RunMailboxes()
    {
        RunSystemMessages();
        ThrowIfFailed();
    }

    public void Fail(string message, Exception? cause = null) => _failure ??= new SimulationException(message, cause);

    /// <summary>An actor that was announced and never attached is on its way from another thread.</summary>
    public void AwaitStrayActors()
    {
        if (_unborn > 0 && !Rewriting.IsOn)
            AwaitFailure();
        _unborn = 0;
    }

    public void AwaitFailure()
    {
        SpinWait.SpinUntil(() => _failure is not null, StrayPatience);
        ThrowIfFailed();
    }

    public virtual void Close(Action stopActors)
    {
        RunQueued();
        stopActors();
        RunSystemMessages();
        _isClosed = true;
        RunQueued();
    }

    /// <summary>Does something at once during a step, and otherwise at the start of the next.</summary>
    public void OnSteppingThread(Action action)
    {
        if (IsStepping)
            action();
        else if (!_isClosed)
            _fromOutside.Enqueue(action);
    }

    protected abstract void Admit(ActorCell cell);

    protected abstract void RunSystemMessages();

    protected virtual void NoteSystemMessage(ActorCell cell, SystemMessage message)
    {
    }

    protected sealed override void Shutdown()
    {
    }

    protected void ThrowIfFailed()
    {
        if (_failure is { } failure)
            throw failure;
    }

    protected bool RunQueued()
    {
        var any = false;
        for (; _fromOutside.TryDequeue(out var action); any = true)
            action();
        return any;
    }

    protected void DispatchFromOutside(ActorCell cell, Envelope envelope)
    {
        if (Stepper.StartedThisTask)
        {
            Fail($"A task escaped to the thread pool and sent {envelope.Message} to actor {Delivery.NameOf(cell.Self)}. "
                + $"Await the task in ReceiveAsync, or use Tell and a timer.{Rewriting.Advice}");
        }

        OnSteppingThread(() => Dispatch(cell, envelope));
    }

    private void SystemDispatchFromOutside(ActorCell cell, SystemMessage message)
    {
        // The actor has stopped, and Akka answers a late watcher for it.
        if (_isClosed)
        {
            base.SystemDispatch(cell, message);
            return;
        }

        if (message.GetType() == AkkaInternals.ResumeHandler && !Stepper.IsCalledByTest)
        {
            Fail($"Actor {Delivery.NameOf(cell.Self)} escaped to the thread pool: its handler awaited something that ended "
                + $"there, such as I/O.{Rewriting.Advice}");
        }

        _fromOutside.Enqueue(() => SystemDispatch(cell, message));
    }
}
