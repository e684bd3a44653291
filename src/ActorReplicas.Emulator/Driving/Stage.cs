using ActorReplicas.Emulator.Actors;
using ActorReplicas.Emulator.Checks;
using ActorReplicas.Emulator.Network;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Protocols;
using ActorReplicas.Stepping;
using Akka.Actor;

namespace ActorReplicas.Emulator.Driving;

/// <summary>What scripts and workloads can do. Each method is a message from the driver to another actor.</summary>
internal sealed class Stage
{
    private readonly IActorContext _context;
    private readonly IActorRef _self;
    private readonly IActorRef _observer;
    private readonly IActorRef _fabric;
    private readonly Dictionary<Type, object> _shared = [];

    public Stage(RunContext run, IActorContext context)
    {
        (Run, _context, _self) = (run, context, context.Self);
        _observer = Spawn("observer", () => new ObserverActor(run));
        _fabric = Spawn("fabric", () => new FabricActor(run, _observer));
        Replicas = new ReplicaLives(this);
    }

    public RunContext Run { get; }

    public ReplicaLives Replicas { get; }

    /// <summary>The metrics that only a workload can count.</summary>
    public Metrics Counted { get; } = [];

    /// <summary>Set once the script and the workload are over, so that random faults stop.</summary>
    public bool IsEnding { get; set; }

    /// <summary>What a forked routine threw.</summary>
    public Exception? Failure { get; private set; }

    public TimeSpan Now => Run.Now;

    /// <summary>The run's one object of this type, for state that steps pass on to later steps.</summary>
    public T Shared<T>()
        where T : new() => (T)(_shared.TryGetValue(typeof(T), out var shared) ? shared : _shared[typeof(T)] = new T());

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

    public Task Wait(TimeSpan duration)
    {
        var alarm = new Signal();
        _context.System.Scheduler.ScheduleTellOnce(duration, _self, alarm, _self);
        return alarm.Task;
    }

    public Task WaitUntil(TimeSpan time) => Wait(time > Now ? time - Now : TimeSpan.Zero);

    /// <summary>Waits until all that has been sent, and all that follows from it at this instant, has been handled.</summary>
    public Task Quiet() => Wait(TimeSpan.Zero);

    /// <summary>Sends a command to a replica. Returns false if the replica is not running.</summary>
    public bool Execute(int replica, Command command)
    {
        var actor = Replicas.ActorOf(replica);
        actor?.Tell(new Execute(command, Replicas.ClockOf(replica)), _self);
        return actor is not null;
    }

    public Task Transfer(Transfer transfer)
    {
        _fabric.Tell(transfer, _self);
        return transfer.Task;
    }

    public Task Sync(int initiator, int partner) =>
        Transfer(new Transfer([(initiator, partner)], twoWay: true, Exposure.AllFaults));

    /// <summary>Asks a replica, which must be running.</summary>
    public Task<T> Ask<T>(int replica, Func<IReplica, T> question) => Ask(Replicas.ActorOf(replica)!, question);

    public Task<T> AskFabric<T>(Func<Fabric, T> question) => Ask(_fabric, question);

    public Task<T> AskObserver<T>(Func<Observer, T> question) => Ask(_observer, question);

    public Task TellFabric(Action<Fabric> action) => AskFabric(Returning(action));

    public Task TellObserver(Action<Observer> action) => AskObserver(Returning(action));

    public Task Note(string note) => TellObserver(observer => observer.Note(note));

    public void Trace(TraceKind kind, int? replica, string text, string? cause = null)
    {
        if (Run.Trace is not null)
            _observer.Tell(new TraceEvent(Now, kind, replica, text) { Cause = cause }, _self);
    }

    /// <summary>Lets the observer drop the history that has stopped mattering.</summary>
    public async Task Tidy()
    {
        await Quiet();
        var open = await AskFabric(fabric => fabric.OpenSessions);
        await TellObserver(observer => observer.Judge.Forget(open));
    }

    /// <summary>The same, from a workload that knows how far it has come.</summary>
    public Task Tidy(double shareDone)
    {
        Run.Progress?.Invoke(Math.Min(1, shareDone));
        return Tidy();
    }

    public IActorRef StartReplica(int replica, string name, IReplica state)
    {
        var actor = Spawn(name, () => new ReplicaActor(Run, replica, state, _fabric, _observer));
        _fabric.Tell(new Attach(replica, actor), _self);
        return actor;
    }

    public async Task StopReplica(int replica, IActorRef actor)
    {
        // Once the fabric has let go and all is quiet, no message is left that the stop could overtake.
        _fabric.Tell(new Attach(replica, null), _self);
        await Quiet();
        _context.Stop(actor);
    }

    private static Func<TState, bool> Returning<TState>(Action<TState> action) => state =>
    {
        action(state);
        return true;
    };

    private Task<T> Ask<TState, T>(IActorRef actor, Func<TState, T> question)
    {
        var query = new Query<TState, T>(question);
        actor.Tell(query, _self);
        return query.Task;
    }

    private IActorRef Spawn<TActor>(string name, Func<TActor> create)
        where TActor : ActorBase => _context.ActorOf(Props.CreateBy(new Factory<TActor>(create)), name);
}
