using Akka.Actor;
using Akka.Actor.Internal;
using Akka.Dispatch;
using Akka.Dispatch.SysMsg;
using Akka.Routing;

namespace ActorReplicas.Stepping.Ordering;

/// <summary>The dispatcher for any actors. Messages, tasks and due timers wait in lanes, and a step takes one.</summary>
internal sealed class MailboxDispatcher : SteppingDispatcher
{
    private readonly Dictionary<ActorCell, SteppedActor> _actors = new(ReferenceEqualityComparer.Instance);
    private readonly Lanes _lanes;
    private readonly SystemMessages _systemMessages;
    private readonly AskTimeouts _askTimeouts;
    private readonly bool _mayRace;
    private bool _keepsCausalOrder;
    private long _born;

    public MailboxDispatcher(MessageDispatcherConfigurator configurator, Stepper stepper, Chooser? chooser)
        : base(configurator, stepper)
    {
        _mayRace = chooser is not null;
        _lanes = new Lanes(chooser);
        _systemMessages = new SystemMessages(this, _lanes, _mayRace);
        _askTimeouts = new AskTimeouts(this);
        Faults = new SimulationFaults(this, chooser ?? new RandomChooser(0));
    }

    public SimulationFaults Faults { get; }

    public Transcript Transcript { get; } = new();

    /// <summary>The actor that is handling a message, or on whose behalf a task or timer runs.</summary>
    public IActorRef? Running { get; private set; }

    public IEnumerable<SteppedActor> Actors => _actors.Values.OrderBy(actor => actor.Birth);

    public static MailboxDispatcher? Of(IActorRef? actor) =>
        actor is ActorRefWithCell { Underlying: ActorCell { Dispatcher: MailboxDispatcher dispatcher } } ? dispatcher : null;

    public SteppedActor? Find(IActorRef actor) =>
        actor is ActorRefWithCell { Underlying: ActorCell cell } ? _actors.GetValueOrDefault(cell) : null;

    public void KeepCausalOrder()
    {
        if (!_lanes.IsEmpty)
            throw new InvalidOperationException("Call KeepCausalOrder while no message waits, such as first in the test.");
        _keepsCausalOrder = true;
    }

    public override bool Step(TimeSpan until)
    {
        if (Faults.FiresTimersEarly && !_lanes.IsEmpty && Faults.ChoosesTimerFirst(until))
            FireTimers(until);
        if (RunNext())
            return true;
        if (!FireTimers(until))
            return false;
        RunMailboxes();
        RunNext();
        return true;
    }

    public override void Dispatch(ActorCell cell, Envelope envelope)
    {
        if (!IsStepping)
        {
            DispatchBetweenSteps(cell, envelope);
        }
        else if (!_actors.TryGetValue(cell, out var actor))
        {
            base.Dispatch(cell, envelope);
        }
        else if (envelope.Message is Terminated notice && Running == cell.Self)
        {
            // A watcher sends this to itself, and yet it must stay behind the dead actor's last message.
            Post(new Letter(notice.ActorRef, cell.Self, actor, envelope));
        }
        else
        {
            _askTimeouts.MakeVirtual(envelope.Sender);
            Send(new Letter(Running, cell.Self, actor, envelope));
        }
    }

    public override void SetTimer(TimeSpan delay, TimeSpan? interval, Action action, ICancelable? cancelable)
    {
        var owner = Running;

        // Akka keeps the order of timers that are set together and due together. Any others may race.
        var lane = new LaneName(owner, Stepper.Timers, Stepper.Now.Ticks);
        base.SetTimer(delay, interval, _mayRace ? () => _lanes.Add(lane, new Job(owner, Fire)) : () => Fire(), cancelable);

        bool Fire()
        {
            using var turn = ActAs(owner, null);
            if (cancelable?.IsCancellationRequested != true)
                action();
            return false;
        }
    }

    public override void Detach(ActorCell cell)
    {
        base.Detach(cell);
        _actors.Remove(cell, out var actor);
        while (actor?.TakeFromBacklog() is { } letter)
            ToDeadLetters(letter);
    }

    public override void Close(Action stopActors)
    {
        _systemMessages.StopRacing(Actors);
        base.Close(stopActors);
    }

    /// <summary>Passes a message through the faults.</summary>
    public void Send(Letter letter)
    {
        if (!Faults.Intercept(letter))
            Post(letter);
    }

    public void Post(Letter letter)
    {
        var actor = letter.Actor;
        if (actor is { QueuesAtOnce: true, IsCrashed: false, Cell.IsTerminated: false })
        {
            actor.Keep(letter);
            OfferTurn(actor);
            return;
        }

        actor?.Letters += 1;

        // In one process a message is in the mailbox as soon as it is sent, so each recipient has a single order.
        var hasOneLane = _keepsCausalOrder || actor?.KeepsCausalOrder == true;
        _lanes.Add(new LaneName(hasOneLane ? null : letter.Source, letter.Recipient), letter);
    }

    /// <summary>Makes a step of what would run on the thread pool.</summary>
    public void PostTask(IActorRef? owner, Action action)
    {
        if (!IsStepping && !Stepper.IsCalledByTest)
        {
            Fail($"A task of {Delivery.NameOf(owner)} escaped to the thread pool: it waited for something that ended there, "
                + "such as I/O or a library that is not rewritten.");
        }

        var job = new Job(owner, Run) { IsTask = true };
        OnSteppingThread(() => _lanes.Add(new LaneName(job, null), job));

        bool Run()
        {
            using var turn = ActAs(owner, null);
            action();
            return true;
        }
    }

    public bool RunTaskOutOfTurn() => _lanes.TakeTask()?.Run() == true;

    /// <summary>Makes sure that an actor with a backlog gets a step.</summary>
    public void OfferTurn(SteppedActor actor)
    {
        if (!actor.HasTurnWaiting && actor.HasBacklog && actor.IsReady)
            AddTurn(actor);
    }

    public void Record(Letter letter, string? fault) =>
        Transcript.Add(new TranscriptLine(letter.At(Stepper.Now), letter.Source, fault));

    public Turn ActAs(IActorRef? actor, ActorCell? cell) => new(this, actor, cell);

    protected override void Admit(ActorCell cell)
    {
        var router = cell.Props.RouterConfig;
        if (!Rewriting.IsOn && router is RandomPool or RandomGroup or ConsistentHashingPool or ConsistentHashingGroup)
            Fail($"Router {Delivery.NameOf(cell.Self)} would choose other routees in each run.{Rewriting.Advice}");
        var actor = new SteppedActor(cell, _born++);
        _actors.Add(cell, actor);
        _systemMessages.Note(actor, null);
    }

    protected override void NoteSystemMessage(ActorCell cell, SystemMessage message)
    {
        if (_actors.TryGetValue(cell, out var actor))
            _systemMessages.Note(actor, message);
    }

    protected override void RunSystemMessages() => _systemMessages.RunAll();

    // A mailbox is never run, since it would handle many messages. It stays marked as scheduled, and so does not ask again.
    protected override void ExecuteTask(IRunnable run)
    {
        if (run is not Mailbox)
            PostTask(IsStepping ? Running : null, run.Run);
    }

    private void DispatchBetweenSteps(ActorCell cell, Envelope envelope)
    {
        // At once if possible, so that a router sees the backlog that the test has made.
        using var visit = Stepper.TryVisit();
        if (visit is null)
        {
            DispatchFromOutside(cell, envelope);
            return;
        }

        RunQueued();
        Dispatch(cell, envelope);
    }

    private bool FireTimers(TimeSpan until)
    {
        if (!Stepper.Timers.FireNext(until))
            return false;
        while (_mayRace && Stepper.Timers.HasDue(Stepper.Now))
            Stepper.Timers.FireNext(Stepper.Now);
        return true;
    }

    private bool RunNext()
    {
        while (_lanes.Take() is { } next)
        {
            var isStep = next is Letter letter ? Arrive(letter) : ((Job)next).Run();
            if (_systemMessages.AreWaiting)
                _systemMessages.RunAll();
            ThrowIfFailed();
            if (isStep)
                return true;
        }

        return false;
    }

    private bool Arrive(Letter letter)
    {
        if (letter.Actor is not { } actor)
        {
            Record(letter, null);
            var ask = (IAskRef)letter.Recipient;
            using var turn = ActAs(ask.Asker, null);
            ask.Complete(letter.Envelope);
            return true;
        }

        actor.Letters--;
        _systemMessages.RunAhead(actor, letter.Order);
        if (actor.IsReady && !actor.IsCrashed && !actor.HasBacklog)
        {
            Handle(actor, letter);
        }
        else if (actor.Cell.IsTerminated)
        {
            ToDeadLetters(letter);
        }
        else if (actor.IsCrashed)
        {
            Record(letter, "lost in a crash");
        }
        else
        {
            actor.Keep(letter);
            HandleBacklog(actor);
        }

        return true;
    }

    private void AddTurn(SteppedActor actor)
    {
        actor.HasTurnWaiting = true;
        _lanes.Add(new LaneName(actor, actor), new Job(actor.Cell.Self, () =>
        {
            actor.HasTurnWaiting = false;
            return HandleBacklog(actor);
        }));
    }

    private bool HandleBacklog(SteppedActor actor)
    {
        _systemMessages.RunAhead(actor, long.MaxValue);
        if (!actor.IsReady || actor.TakeFromBacklog() is not { } letter)
            return false;
        Handle(actor, letter);
        return true;
    }

    private void Handle(SteppedActor actor, Letter letter)
    {
        if (Faults.CrashInstead(letter))
            return;
        Record(letter, null);

        // Invoke catches what the actor throws, and tells its supervisor.
        using (ActAs(actor.Cell.Self, actor.Cell))
            actor.Cell.Invoke(letter.Envelope);
        OfferTurn(actor);
    }

    private void ToDeadLetters(Letter letter)
    {
        Record(letter, "dead letter");
        base.Dispatch(letter.Actor!.Cell, letter.Envelope);
    }

    /// <summary>While it lasts, what is sent comes from one actor.</summary>
    public readonly struct Turn : IDisposable
    {
        private readonly MailboxDispatcher _dispatcher;
        private readonly IActorRef? _outerActor;
        private readonly ActorCell? _outerCell = InternalCurrentActorCellKeeper.Current;

        public Turn(MailboxDispatcher dispatcher, IActorRef? actor, ActorCell? cell)
        {
            _dispatcher = dispatcher;
            _outerActor = dispatcher.Running;
            dispatcher.Running = actor;
            InternalCurrentActorCellKeeper.Current = cell;
        }

        public void Dispose()
        {
            _dispatcher.Running = _outerActor;
            InternalCurrentActorCellKeeper.Current = _outerCell;
        }
    }
}
