using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Dispatch;
using Akka.Dispatch.SysMsg;

namespace ActorReplicas.Stepping;

/// <summary>Holds every message back, and passes them to Akka's real mailboxes one at a time.</summary>
internal sealed class SteppingDispatcher : MessageDispatcher
{
    // Waited only on the way to an error, so that the error can name the actor at fault.
    private static readonly TimeSpan StrayPatience = TimeSpan.FromMilliseconds(500);

    private readonly Stepper _stepper;
    private readonly WaitingMessages _waiting;
    private readonly PlainMessages? _plain;
    private readonly List<IRunnable> _runs = [];
    private readonly Dictionary<IRunnable, (ActorCell Cell, long Birth)> _actors = [];
    private readonly ConcurrentQueue<Action> _fromOutside = new();
    private volatile SimulationException? _failure;
    private IRunnable? _running;
    private long _births;
    private int _unborn;

    public SteppingDispatcher(
        MessageDispatcherConfigurator configurator, Stepper stepper, SeededRandom? interleaving, bool isPlain)
        : base(configurator)
    {
        _stepper = stepper;
        _waiting = new WaitingMessages(interleaving);
        _plain = isPlain ? new PlainMessages() : null;
        Id = Dispatchers.DefaultDispatcherId;
    }

    private bool IsStepping => Stepper.Current == _stepper;

    public SteppingDispatcher ForNewActor()
    {
        _unborn++;
        return this;
    }

    public override void Attach(ActorCell cell)
    {
        if (!IsStepping)
        {
            Fail($"Actor {cell.Self.Path.ToStringWithoutAddress()} escaped to the thread pool: it was made with "
                + "System.ActorOf, which starts actors on another thread. Use Context.ActorOf.");
            _fromOutside.Enqueue(() => Attach(cell));
            return;
        }

        _unborn--;
        _actors[cell.Mailbox!] = (cell, _births++);
        base.Attach(cell);
    }

    public override void Detach(ActorCell cell)
    {
        _actors.Remove(cell.Mailbox!);
        base.Detach(cell);
    }

    public override void Dispatch(ActorCell cell, Envelope envelope)
    {
        if (!IsStepping)
            DispatchFromOutside(cell, envelope);
        else if (_plain is not null)
            _plain.Add(cell, envelope.Message, envelope.Sender);
        else
            _waiting.Add(new WaitingMessage(_running, cell, envelope));
    }

    public override void SystemDispatch(ActorCell cell, SystemMessage message)
    {
        if (!IsStepping)
        {
            SystemDispatchFromOutside(cell, message);
            return;
        }

        if (message is Supervise { Child: ActorRefWithCell { Underlying: ActorCell child } } && child.Dispatcher != this)
        {
            Fail($"Actor {Delivery.NameOf(child.Self)} escaped to the thread pool: it asks for the dispatcher "
                + $"{child.Dispatcher.Id}. In a simulation every actor must use the default one.");
        }

        base.SystemDispatch(cell, message);
    }

    /// <summary>Takes in what a test sent between steps. Returns whether there was anything.</summary>
    public bool TakeFromOutside()
    {
        var any = false;
        for (; _fromOutside.TryDequeue(out var action); any = true)
            action();
        RunMailboxes();
        return any;
    }

    public bool DeliverNext()
    {
        if (!(_plain?.InvokeNext() ?? PassNextToMailbox()))
            return false;
        RunMailboxes();
        return true;
    }

    /// <summary>Lets the mailboxes run dry, system messages included, then throws if anything has gone wrong.</summary>
    public void RunMailboxes()
    {
        if (_runs.Count > 0)
            RunAll();
        if (_failure is { } failure)
            throw failure;
    }

    public void Fail(string message, Exception? cause = null) => _failure ??= new SimulationException(message, cause);

    /// <summary>An actor that was announced and never attached is on its way from another thread.</summary>
    public void AwaitStrayActors()
    {
        if (_unborn > 0)
            AwaitFailure();
        _unborn = 0;
    }

    public string DescribeAwaitingActors()
    {
        AwaitFailure();
        return string.Concat(_actors.Values
            .Where(actor => actor.Cell.TaskScheduler.CurrentMessage is not null)
            .OrderBy(actor => actor.Birth)
            .Select(actor => $" Actor {Delivery.NameOf(actor.Cell.Self)} is still awaiting a task, in its handler of "
                + $"{actor.Cell.TaskScheduler.CurrentMessage}."));
    }

    public void Close(Action stopActors)
    {
        while (_fromOutside.TryDequeue(out var action))
            action();
        stopActors();
        RunAll();
    }

    protected override void ExecuteTask(IRunnable run)
    {
        if (IsStepping)
            _runs.Add(run);
        else
            _fromOutside.Enqueue(RunLater(run));
    }

    protected override void Shutdown()
    {
    }

    private bool PassNextToMailbox()
    {
        if (!_waiting.TryTake(out var next))
            return false;
        _stepper.Delivering?.Invoke(new Delivery(_stepper.Now, next.Envelope.Sender, next.Recipient.Self, next.Envelope.Message));
        base.Dispatch(next.Recipient, next.Envelope);
        return true;
    }

    private Action RunLater(IRunnable run) => () => _runs.Add(run);

    private void RunAll()
    {
        while (_runs.Count == 1)
        {
            _running = _runs[0];
            _runs.Clear();
            _running.Run();
        }

        while (_runs.Count > 0)
        {
            // Akka walks children and watchers in hash order. Running them in order of birth hides that.
            var wave = _runs.OrderBy(run => _actors.GetValueOrDefault(run).Birth).ToList();
            _runs.Clear();
            foreach (var run in wave)
                (_running = run).Run();
        }

        _running = null;
    }

    private void AwaitFailure()
    {
        if (SpinWait.SpinUntil(() => _failure is not null, StrayPatience))
            throw _failure!;
    }

    private void DispatchFromOutside(ActorCell cell, Envelope envelope)
    {
        if (_stepper.StartedThisTask)
        {
            Fail($"A task escaped to the thread pool and sent {envelope.Message} to actor {Delivery.NameOf(cell.Self)}. "
                + "PipeTo of an unfinished task runs there: await the task in ReceiveAsync, or use Tell and a timer.");
        }

        _fromOutside.Enqueue(() => Dispatch(cell, envelope));
    }

    private void SystemDispatchFromOutside(ActorCell cell, SystemMessage message)
    {
        var resumesHandler = message.GetType().Name == "ActorTaskSchedulerMessage"; // The type is internal to Akka.
        if (resumesHandler && (_stepper.StartedThisTask || Environment.CurrentManagedThreadId != _stepper.Owner))
        {
            Fail($"Actor {Delivery.NameOf(cell.Self)} escaped to the thread pool: its handler awaited something that ended "
                + "there, such as Task.Delay, Task.Run, I/O or the timeout of an Ask. "
                + "Use a timer, or await an Ask that is answered.");
        }

        _fromOutside.Enqueue(() => SystemDispatch(cell, message));
    }
}
