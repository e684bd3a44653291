using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Settings;
using Akka.Actor;

namespace ActorReplicas.Emulator.Network;

/// <summary>Carries every message between replicas. It is the only actor that knows of network faults.</summary>
internal sealed class FabricActor : UntypedActor
{
    private readonly RunSettings _run;
    private readonly Connectivity _connectivity;
    private readonly Traffic _traffic;
    private readonly Fabric _fabric;

    public FabricActor(RunSettings run, IActorRef observer)
    {
        var scheduler = Context.System.Scheduler;
        _run = run;
        _connectivity = new Connectivity(run, scheduler);
        _traffic = new Traffic(run.Roster, run.IsTraced ? observer : null);
        _fabric = new Fabric(run, _connectivity, _traffic, scheduler, Self);
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case Answer answer: _fabric.Carry(answer); break;
            case Flight flight: _fabric.Land(flight); break;
            case Transmitted direction: _fabric.Transmitter.Finish(direction); break;
            case TimeOut timeOut: _fabric.Close(timeOut.Session); break;
            case Transfer transfer: _fabric.OpenNext(new TransferProgress(transfer, Sender)); break;
            case ItemsNamed named: _fabric.Items.Include(named.Newest); break;
            case Attach attach: _fabric.Attach(attach.Replica, attach.Actor); break;
            case Detach detach: _fabric.Attach(detach.Replica, null); break;
            case Request request: Sender.Tell(Serve(request)); break;
            default: Unhandled(message); break;
        }

        _run.Tester?.Tell(_fabric.Held);
    }

    private Reply Serve(Request request)
    {
        switch (request)
        {
            case GetOpenSessions asked: return asked.Answered(_fabric.OpenSessions);
            case GetHeld asked: return asked.Answered(_fabric.Held);
            case GetTraffic asked: return asked.Answered(_traffic.Summary());
            case DrawAvailable asked: return asked.Answered(_connectivity.DrawAvailableForRound());
            case DropAllHeld asked: return asked.Answered(_fabric.DropAllHeld());
            case FindSyncTrees asked:
                var trees = _run.Topology.SpanningTrees(asked.Members, _connectivity.CanSync);
                return asked.Answered([.. trees.SelectMany(tree => tree.Edges)]);
            case MoveFlight(var move, var flight): _fabric.MoveHeld(move, flight); break;
            case SetPartition(var groups): _connectivity.Partition(groups); break;
            case SetBlocked(var from, var to, var isBlocked): _connectivity.SetBlocked(from, to, isBlocked); break;
            case SetOffline(var replica, var isOffline): _fabric.SetOffline(replica, isOffline); break;
            case HealNetwork: _connectivity.Heal(); break;
            case LiftFaults: _connectivity.LiftAllFaults(); break;
            default: throw new ArgumentException($"The fabric does not serve {request}.", nameof(request));
        }

        return new Reply(request);
    }
}
