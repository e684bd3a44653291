using System.Runtime.ExceptionServices;
using ActorReplicas.Emulator.Driving;
using Akka.Actor;

namespace ActorReplicas.Emulator.Actors;

/// <summary>
/// The parent of a run's actors, and the one that plays its script and workload. Those are async methods that wait only for
/// <see cref="Errand"/>s, so they go on inside this actor's turns and never on another thread.
/// </summary>
internal sealed class DriverActor(RunContext run) : UntypedActor
{
    private readonly Stage _stage = new(run, Context);

    protected override SupervisorStrategy SupervisorStrategy() =>
        new OneForOneStrategy(-1, -1, Decider.From(Directive.Escalate), loggingEnabled: false);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Errand errand:
                errand.Resume();
                break;
            case Func<Stage, Task> routine:
                _stage.Fork(routine(_stage));
                break;
            default:
                Unhandled(message);
                break;
        }

        if (_stage.Failure is { } failure)
            ExceptionDispatchInfo.Throw(failure);
    }
}
