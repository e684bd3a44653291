using System.Runtime.ExceptionServices;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Settings;
using Akka.Actor;

namespace ActorReplicas.Emulator.Driving;

/// <summary>
/// The parent of a run's actors, and the one that plays its script and workload. Those are async methods that wait only for
/// replies to this actor, so they go on inside its turns and never on another thread.
/// </summary>
internal sealed class DriverActor(Scenario scenario, RunSettings run, ReplicaKind kind, Props observer, Action<double>? progress)
    : UntypedActor
{
    private Driver _driver = null!;

    protected override void PreStart() => _driver = new Driver(scenario, run, kind, Context, observer) { Progress = progress };

    protected override SupervisorStrategy SupervisorStrategy() =>
        new OneForOneStrategy(-1, -1, Decider.From(Directive.Escalate), loggingEnabled: false);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Reply reply: _driver.Resume(reply); break;
            case IRoutine routine: _driver.Fork(Serve(routine, Sender, Self)); break;
            case ItemsNamed named: _driver.Adopt(named.Newest); break;
            case StatesWanted wanted: _driver.Replicas.ShowStates(wanted.AreWanted); break;
            default: Unhandled(message); break;
        }

        _driver.AnnounceNewItems();
        if (_driver.Failure is { } failure)
            ExceptionDispatchInfo.Throw(failure);
    }

    private async Task Serve(IRoutine routine, IActorRef asker, IActorRef self) => asker.Tell(await routine.Run(_driver), self);
}
