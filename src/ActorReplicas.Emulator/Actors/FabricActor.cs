using ActorReplicas.Emulator.Network;
using Akka.Actor;

namespace ActorReplicas.Emulator.Actors;

/// <summary>Carries every message between replicas. It is the only actor that knows of network faults.</summary>
internal sealed class FabricActor : UntypedActor
{
    private readonly Fabric _fabric;

    public FabricActor(RunContext run, IActorRef observer) =>
        _fabric = new Fabric(run, new Wiring(Context.System.Scheduler, Self, Context.Parent, observer));

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Parcel answer:
                _fabric.Carry(answer);
                break;
            case Transfer transfer:
                _fabric.OpenNext(transfer);
                break;
            case Flight flight:
                _fabric.Land(flight);
                break;
            case Session timedOut:
                _fabric.Close(timedOut);
                break;
            case Attach attach:
                _fabric.Attach(attach.Replica, attach.Actor);
                break;
            case Query<Fabric> query:
                query.Answer(_fabric);
                Sender.Tell(query);
                break;
            default:
                Unhandled(message);
                break;
        }
    }
}

/// <summary>The fabric's ties to the other actors.</summary>
internal sealed record Wiring(IScheduler Scheduler, IActorRef Self, IActorRef Driver, IActorRef Observer)
{
    public void Later(TimeSpan delay, object message) => Scheduler.ScheduleTellOnce(delay, Self, message, Self);
}
