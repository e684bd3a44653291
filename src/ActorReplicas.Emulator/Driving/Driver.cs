using System.Runtime.InteropServices;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Network;
using ActorReplicas.Emulator.Replicas;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Protocols;
using ActorReplicas.Stepping;
using Akka.Actor;

namespace ActorReplicas.Emulator.Driving;

/// <summary>The driver actor's state, and what its routines can do. Each method is a message to another actor.</summary>
internal sealed class Driver
{
    private readonly IActorContext _context;
    private readonly IScheduler _scheduler;
    private readonly IActorRef _self;
    private readonly IActorRef _observer;
    private readonly IActorRef _fabric;
    private readonly Dictionary<Request, TaskCompletionSource<object?>> _awaited = new(ReferenceEqualityComparer.Instance);
    private readonly Dictionary<Type, object> _memories = [];
    private ItemKey? _announcedItem;

    public Driver(Scenario scenario, RunSettings run, ReplicaKind kind, IActorContext context, Props observer)
    {
        Scenario = scenario;
        Run = run;
        Kind = kind;
        _context = context;
        _scheduler = context.System.Scheduler;
        _self = context.Self;
        var observerActor = _observer = context.ActorOf(observer, "observer");
        _fabric = context.ActorOf(Factory.Props(() => new FabricActor(run, observerActor)), "fabric");
        Replicas = new ReplicaLives(this);
    }

    public Scenario Scenario { get; }

    public RunSettings Run { get; }

    /// <summary>The scenario's kind of replica, as prepared for this run.</summary>
    public ReplicaKind Kind { get; }

    public ReplicaLives Replicas { get; }

    public ItemCatalog Items { get; } = new();

    /// <summary>The metrics that only a workload can count.</summary>
    public Metrics Counted { get; } = [];

    /// <summary>Told now and then what share of the workload is done.</summary>
    public Action<double>? Progress { private get; init; }

    /// <summary>Set once the script and the workload are over, so that random faults stop.</summary>
    public bool IsEnding { get; set; }

    /// <summary>What a forked routine threw.</summary>
    public Exception? Failure { get; private set; }

    public TimeSpan Now => _scheduler.MonotonicClock;

    /// <summary>The driver's one object of this type, for what steps pass on to later steps.</summary>
    public T Memory<T>()
        where T : new() => (T)(CollectionsMarshal.GetValueRefOrAddDefault(_memories, typeof(T), out _) ??= new T());

    /// <summary>Lets a routine go on by itself.</summary>
    public async void Fork(Task routine)
    {
        try
        {
            await routine;
        }
        catch (Exception failure)
        {
            Failure ??= failure;
        }
    }

    /// <summary>Lets the routine go on that waits for this reply.</summary>
    public void Resume(Reply reply)
    {
        _awaited.Remove(reply.To, out var waiting);
        waiting!.SetResult(reply.Answer);
    }

    /// <summary>Takes in keys that a replica or the observer has made.</summary>
    public void Adopt(ItemKey newest)
    {
        var shared = newest;
        while (shared?.Index >= Items.Count)
            shared = shared.Earlier;
        if (shared is not null && shared != Items.All[shared.Index])
            throw new RunAbortedException(
                $"A replica made the item key '{newest}' at the same instant as another actor made one.");
        Items.Include(newest);
    }

    public void AnnounceNewItems()
    {
        if (_announcedItem != Items.Newest)
            _fabric.Tell(new ItemsNamed(_announcedItem = Items.Newest!), _self);
    }

    public Task Wait(TimeSpan duration)
    {
        var alarm = new Alarm();
        _scheduler.ScheduleTellOnce(duration, _self, new Reply(alarm), _self);
        return ReplyTo(alarm);
    }

    public Task WaitUntil(TimeSpan time) => Wait(time > Now ? time - Now : TimeSpan.Zero);

    /// <summary>Waits until all that has been sent, and all that follows from it at this instant, has been handled.</summary>
    public Task Quiet() => Wait(TimeSpan.Zero);

    /// <summary>Sends a command to a replica. Returns false if the replica is not running.</summary>
    public bool Execute(int replica, Command command)
    {
        var actor = Replicas.ActorOf(replica);
        actor?.Tell(new Execute(command, Replicas.ClockOf(replica), Items.Newest), _self);
        return actor is not null;
    }

    public Task Sync(int initiator, int partner, TimeSpan? until = null) =>
        TellFabric(new Transfer([(initiator, partner)], TwoWay: true, Exposure.AllFaults) { Until = until });

    /// <summary>Asks a replica, which must be running.</summary>
    public async Task<T> Ask<T>(int replica, Request<T> request) => (T)(await Send(Replicas.ActorOf(replica)!, request))!;

    public async Task<T> AskFabric<T>(Request<T> request) => (T)(await Send(_fabric, request))!;

    public async Task<T> AskObserver<T>(Request<T> request) => (T)(await Send(_observer, request))!;

    public Task TellFabric(Request request) => Send(_fabric, request);

    public Task TellObserver(Request request) => Send(_observer, request);

    /// <summary>Has the observer compare a running replica's real state with what its reports have said.</summary>
    public Task Audit(int replica) => Send(Replicas.ActorOf(replica)!, new Inspect(Items.Newest));

    public Task Save(int replica) => Replicas.ActorOf(replica) is { } actor ? Send(actor, new SaveState()) : Task.CompletedTask;

    public Task Note(string note) => TellObserver(new AddNote(note));

    public void Trace(TraceKind kind, int? replica, string text, string? cause = null)
    {
        if (Run.IsTraced)
            _observer.Tell(new TraceEvent(Now, kind, replica, text) { Cause = cause }, _self);
    }

    public void TraceStep(int index)
    {
        if (Run.IsTraced)
            _observer.Tell(new StepBegun(index), _self);
    }

    /// <summary>Lets the observer drop the history that has stopped mattering.</summary>
    public async Task Tidy()
    {
        await Quiet();
        await TellObserver(new Forget(await AskFabric(new GetOpenSessions())));
    }

    /// <summary>The same, from a workload that knows how far it has come.</summary>
    public Task Tidy(double shareDone)
    {
        Progress?.Invoke(Math.Min(1, shareDone));
        return Tidy();
    }

    public IActorRef StartReplica(ReplicaStart start, string name)
    {
        var actor = _context.ActorOf(Factory.Props(() => new ReplicaActor(Kind, start, _fabric, _observer)), name);
        _fabric.Tell(new Attach(start.Replica, actor), _self);
        return actor;
    }

    public async Task StopReplica(int replica, IActorRef actor)
    {
        // Once the fabric has let go and all is quiet, no message is left that the stop could overtake.
        _fabric.Tell(new Detach(replica), _self);
        await Quiet();
        await Send(actor, new SaveState());
        _context.Stop(actor);
    }

    private Task<object?> Send(IActorRef actor, Request request)
    {
        actor.Tell(request, _self);
        return ReplyTo(request);
    }

    private Task<object?> ReplyTo(Request request)
    {
        var waiting = new TaskCompletionSource<object?>();
        _awaited.Add(request, waiting);
        return waiting.Task;
    }

    private sealed record Alarm : Request;
}
