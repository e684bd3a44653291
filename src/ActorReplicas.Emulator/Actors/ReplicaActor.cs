using ActorReplicas.Bayou;
using ActorReplicas.Emulator.Network;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Protocols;
using Akka.Actor;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Actors;

/// <summary>Feeds one protocol state machine, and passes what comes out to the fabric and the observer.</summary>
internal sealed class ReplicaActor(RunContext run, int index, IReplica replica, IActorRef fabric, IActorRef observer)
    : UntypedActor
{
    private readonly Effects _effects = run.Effects;
    private readonly IItemReplica? _items = replica as IItemReplica;
    private IActorRef? _companion;

    protected override void PreStart()
    {
        // As a child it stops when the replica crashes.
        if (run.Scenario.Family.CompanionOf(index, replica) is { } props)
            _companion = Context.ActorOf(props, "companion");
        if (run.Trace is { WantsStates: true })
            observer.Tell(new TraceEvent(run.Now, TraceKind.State, index, "") { State = Describe() });
    }

    protected override void PostStop() => (replica as IDisposable)?.Dispose();

    protected override void OnReceive(object message)
    {
        _effects.Replica = index;
        switch (message)
        {
            case Parcel incoming:
                Handle(incoming.Session, incoming, answer: incoming.IsLast ? null : incoming);
                break;
            case Session opened:
                Handle(opened, opened, answer: new Parcel(opened) { Replica = index });
                break;
            case Execute execute:
                _effects.Report.Command = execute.Command;
                Handle(null, execute, answer: null);
                break;
            case Query<IReplica> query:
                query.Answer(replica);
                Sender.Tell(query);
                break;
            default:
                Unhandled(message);
                break;
        }
    }

    private void Handle(Session? session, object input, Parcel? answer)
    {
        try
        {
            Feed(input);
        }
        catch (Exception failure) when (failure is not
            (OutOfMemoryException or OperationCanceledException or RunAbortedException or RunawayException))
        {
            // A protocol that throws has failed the run like one that loses data, and its seed deserves the same report.
            _effects.Report.Failure = failure;
        }

        var messages = _effects.TakeMessages();
        if (run.Trace is { WantsStates: true } && input is not Session)
            _effects.Report.State = Describe();
        if (_effects.TakeReport() is { } report)
        {
            report.Session = session;
            observer.Tell(report, null);
            if (report.Facts is not null)
                _companion?.Tell(report);
        }

        if (answer is null)
            return;
        answer.Messages = messages;
        fabric.Tell(answer, null);
    }

    private JObject Describe() => run.Scenario.Family.Describe(replica, run.Items, run.Sites.NameOf);

    private void Feed(object input)
    {
        switch (input)
        {
            case Parcel incoming:
                Receive(incoming);
                break;
            case Session opened:
                replica.Pull(opened.Id, _effects);
                break;
            case Execute execute:
                replica.Execute(execute.Command, execute.Clock, _effects);
                _effects.Look(_items, (execute.Command as Update)?.Item);
                break;
        }
    }

    private void Receive(Parcel incoming)
    {
        var (session, hasData) = (incoming.Session, false);
        foreach (var message in incoming.Messages)
        {
            replica.Receive(session.Id, message, _effects);
            hasData |= message.Kind == MessageKind.Data;
            var version = message.Kind == MessageKind.Data ? (message as DataMessage)?.Version : null;
            _effects.Look(_items, version?.Item, version);
        }

        if (hasData)
            _effects.Report.Messages = incoming.Messages;
        replica.EndBatch(_effects);
        if (incoming.IsLast)
            replica.Close(session.Id, _effects);
        _effects.Look(_items);

        var lost = incoming.IsLast ? session.LostData : null;
        if (lost is not null || _effects.TurnedDownAVersion)
            (_effects.Report.Lost, _effects.Report.Claims) = (lost, replica.Knowledge);
    }
}
