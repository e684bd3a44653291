using ActorReplicas.Emulator.Checks;
using ActorReplicas.Emulator.Tracing;
using Akka.Actor;

namespace ActorReplicas.Emulator.Actors;

/// <summary>Hears what happens at every replica, in the order that it happens.</summary>
internal sealed class ObserverActor(RunContext run) : UntypedActor
{
    private readonly Observer _observer = new(run);

    protected override void PostStop() => (_observer.Judge as IDisposable)?.Dispose();

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Report report:
                _observer.Take(report);
                run.Effects.Recycle(report);
                break;
            case TraceEvent traced:
                run.Trace?.Write(traced);
                break;
            case Query<Observer> query:
                query.Answer(_observer);
                _observer.Save();
                Sender.Tell(query);
                break;
            default:
                Unhandled(message);
                break;
        }
    }
}
