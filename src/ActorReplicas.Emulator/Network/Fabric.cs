using ActorReplicas.Emulator.Actors;
using ActorReplicas.Emulator.Checks;
using ActorReplicas.Protocols;
using Akka.Actor;

namespace ActorReplicas.Emulator.Network;

/// <summary>
/// Opens sessions, carries their messages through the faults, and closes each once nothing more can happen in it.
/// </summary>
internal sealed class Fabric(RunContext run, Wiring wiring)
{
    /// <summary>A session in which the two ends answer each other more often than this is cut.</summary>
    public const int MaxTurns = 10_000;

    private readonly IActorRef?[] _replicas = new IActorRef?[run.Roster.Count];
    private readonly List<Session> _open = [];
    private readonly MessageFaults _faults = new(run);
    private int _sessions;

    public Connectivity Connectivity { get; } = new(run);

    public Traffic Traffic { get; } = new(run, wiring.Observer);

    /// <summary>Single messages that wait at their destination, oldest first.</summary>
    public List<Flight> Held { get; } = [];

    /// <summary>The ids of the sessions that may still deliver something.</summary>
    public SessionRange OpenSessions => new(_open.Count == 0 ? _sessions + 1 : _open.Min(session => session.Id), _sessions);

    /// <summary>Whether some session waits for time to pass, and not for a held message.</summary>
    public bool AwaitsTime => _open.Count > Held.DistinctBy(flight => flight.Session).Count();

    public void Attach(int replica, IActorRef? actor)
    {
        _replicas[replica] = actor;
        Connectivity.SetStopped(replica, actor is null);
        foreach (var session in _open.Where(session => session.Receiver == replica || session.Sender == replica))
        {
            session.Cut = "a replica stopped";
            Traffic.Reached("crash during a session");
        }
    }

    public void OpenNext(Transfer transfer)
    {
        while (transfer.TryNext(out var receiver, out var sender, out var beginsPair))
        {
            if (beginsPair)
            {
                Traffic.Syncs += transfer.TwoWay ? 1 : 0;
                transfer.PairIsUnavailable = transfer.Exposure == Exposure.AllFaults && !Connectivity.Availability.DrawPair();
            }

            if (_replicas[receiver] is not { } actor)
                continue;
            var session = new Session(++_sessions, receiver, sender, transfer) { Outstanding = 1, Slot = _open.Count };
            _faults.Prepare(session);
            if (_open.Count > 0)
                Traffic.Reached("overlapping sessions");
            _open.Add(session);
            actor.Tell(session, null);
            return;
        }

        wiring.Driver.Tell(transfer, null);
    }

    public void Carry(Parcel answer)
    {
        var (session, from, messages) = (answer.Session, answer.Replica, answer.Messages);
        session.Spare = answer;
        if (++session.Turns > MaxTurns)
            session.Cut ??= "too many turns";
        if (session.Init is null && messages is [InitMessage init, ..])
            session.Init = init;
        if (messages.Length > 0)
            Send(session, session.OtherEnd(from), messages);
        Release(session);
    }

    public void Land(Flight flight)
    {
        if (flight.Session.Transfer.IsHeld || run.HoldsEveryMessage)
        {
            Held.AddRange(flight.Messages.Select(message => flight with { Messages = [message] }));
            flight.Session.Outstanding += flight.Messages.Length - 1;
        }
        else
        {
            Deliver(flight.Session, flight.To, flight.Messages, flight.SentAt);
        }
    }

    public void DeliverHeld(Flight flight)
    {
        Unhold(flight);
        Deliver(flight.Session, flight.To, flight.Messages, flight.SentAt);
    }

    public void DropHeld(Flight flight)
    {
        Unhold(flight);
        Traffic.Lose(flight.Session, flight.To, flight.Messages[0], flight.SentAt, "dropped by hand");
        Release(flight.Session);
    }

    /// <summary>Returns whether any message was held.</summary>
    public bool DropAllHeld()
    {
        var held = Held.ToList();
        held.ForEach(DropHeld);
        return held.Count > 0;
    }

    public void DuplicateHeld(Flight flight)
    {
        flight.Session.Outstanding++;
        Held.Add(flight with { });
        Traffic.Reached("message duplicated");
    }

    public void Close(Session session)
    {
        _replicas[session.Receiver]?.Tell(Pack(session, session.Receiver, [], isLast: true), null);
        Finish(session);
    }

    private void Send(Session session, int to, SyncMessage[] messages)
    {
        if (_faults.CutsBeforeAnswer(session, messages, out var cutAt))
        {
            Traffic.CutBeforeAnswer(session);
            return;
        }

        Traffic.Count(session, to, messages);
        if (ObstacleTo(session, to) is { } obstacle)
        {
            LoseAll(session, to, messages, run.Now, obstacle);
            return;
        }

        var latency = _faults.DrawLatency(session);
        Launch(session, to, _faults.Spares(session) ? messages : Sift(session, to, messages, cutAt, latency), latency);
    }

    /// <summary>Loses, repeats and delays single messages. Returns those that go on together.</summary>
    private SyncMessage[] Sift(Session session, int to, SyncMessage[] messages, int cutAt, TimeSpan latency)
    {
        List<SyncMessage> together = new(messages.Length);
        for (var i = 0; i < messages.Length; i++)
        {
            var message = messages[i];
            if (_faults.CauseOfLoss(session, message, cutHere: i == cutAt) is { } cause)
            {
                Traffic.Lose(session, to, message, run.Now, cause);
                continue;
            }

            if (_faults.Duplicates(session))
                Straggle("message duplicated");
            if (_faults.Reorders(session))
                Straggle("message reordered");
            else
                together.Add(message);

            void Straggle(string fault)
            {
                Traffic.Reached(fault);
                Launch(session, to, [message], latency + _faults.DrawStraggle());
            }
        }

        return [.. together];
    }

    private void Launch(Session session, int to, SyncMessage[] messages, TimeSpan delay)
    {
        if (messages.Length == 0)
            return;
        session.Outstanding++;
        if (delay > TimeSpan.Zero)
            wiring.Later(delay, new Flight(session, to, messages, run.Now));
        else if (session.Transfer.IsHeld || run.HoldsEveryMessage)
            Land(new Flight(session, to, messages, run.Now));
        else
            HandOver(session, to, messages, run.Now, othersOutstanding: session.Outstanding - 2);
    }

    private void Deliver(Session session, int to, SyncMessage[] messages, TimeSpan sentAt)
    {
        if (ObstacleTo(session, to) is { } obstacle)
        {
            LoseAll(session, to, messages, sentAt, obstacle);
            Release(session);
        }
        else
        {
            HandOver(session, to, messages, sentAt, othersOutstanding: session.Outstanding - 1);
        }
    }

    private void HandOver(Session session, int to, SyncMessage[] messages, TimeSpan sentAt, int othersOutstanding)
    {
        Traffic.Delivered(session, to, messages, sentAt);
        for (var i = messages.Length - 1; i >= 0 && !session.CompleteArrived; i--)
            session.CompleteArrived = messages[i].Kind == MessageKind.Complete;
        var isLast = session.CompleteArrived && othersOutstanding == 0 && to == session.Receiver;
        _replicas[to]!.Tell(Pack(session, to, messages, isLast), null);
        if (isLast)
            Finish(session);
    }

    private static Parcel Pack(Session session, int to, SyncMessage[] messages, bool isLast)
    {
        var parcel = session.Spare ?? new Parcel(session);
        (session.Spare, parcel.Replica, parcel.Messages, parcel.IsLast) = (null, to, messages, isLast);
        return parcel;
    }

    private void Release(Session session)
    {
        if (--session.Outstanding > 0)
            return;
        if (session.CompleteArrived || session.Transfer.IsHeld)
            Close(session);
        else
            wiring.Later(run.Scenario.Network.Timeout, session);
    }

    private void Finish(Session session)
    {
        var last = _open[^1];
        (_open[session.Slot], last.Slot) = (last, session.Slot);
        _open.RemoveAt(_open.Count - 1);
        OpenNext(session.Transfer);
    }

    private string? ObstacleTo(Session session, int to) =>
        session.Cut ?? Connectivity.Obstacle(session.OtherEnd(to), to, session.Transfer.Exposure != Exposure.MessageFaults);

    private void LoseAll(Session session, int to, SyncMessage[] messages, TimeSpan sentAt, string cause)
    {
        foreach (var message in messages)
            Traffic.Lose(session, to, message, sentAt, cause);
    }

    // By reference: a duplicate equals its original.
    private void Unhold(Flight flight) => Held.RemoveAt(Held.FindIndex(held => ReferenceEquals(held, flight)));
}
