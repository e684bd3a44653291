using System.Collections.Immutable;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Protocols;
using Akka.Actor;

namespace ActorReplicas.Emulator.Network;

/// <summary>
/// Opens sessions, carries their messages through the faults, and closes each once nothing more can happen in it.
/// </summary>
internal sealed class Fabric(RunSettings run, Connectivity connectivity, Traffic traffic, IScheduler scheduler, IActorRef self)
    : ICarrier
{
    /// <summary>A session in which the two ends answer each other more often than this is cut.</summary>
    public const int MaxTurns = 10_000;

    public const string TooManyTurns = "too many turns";
    public const string ContactEnded = "contact ended";

    private readonly IActorRef?[] _replicas = new IActorRef?[run.Roster.Count];
    private readonly Dictionary<int, OpenSession> _open = [];
    private readonly List<Flight> _held = [];
    private readonly MessageFaults _faults = new(run);
    private int _sessions;
    private long _flights;

    /// <summary>The keys that it passes on to the replicas.</summary>
    public ItemCatalog Items { get; } = new();

    public HeldMessages Held => new([.. _held], _open.Count);

    public SessionRange OpenSessions => new(_open.Count == 0 ? _sessions + 1 : _open.Keys.Min(), _sessions);

    public Transmitter Transmitter => field ??= new(this, connectivity.Availability, traffic, scheduler, self);

    private TimeSpan Now => scheduler.MonotonicClock;

    public void Attach(int replica, IActorRef? actor)
    {
        _replicas[replica] = actor;
        connectivity.SetStopped(replica, actor is null);
        foreach (var open in SessionsOf(replica))
        {
            open.Cut = "a replica stopped";
            traffic.Reached("crash during a session");
        }
    }

    /// <summary>A transfer that takes time does not outlive even a short spell offline.</summary>
    public void SetOffline(int replica, bool isOffline)
    {
        connectivity.SetOffline(replica, isOffline);
        foreach (var open in SessionsOf(replica).Where(open => isOffline && open.BitsPerSecond is not null))
            open.Cut ??= Connectivity.Offline;
    }

    public void OpenNext(TransferProgress progress)
    {
        var transfer = progress.Transfer;
        while (progress.SessionsLeft > 0)
        {
            var isNewPair = progress.IsBetweenPairs;
            var (receiver, sender) = progress.Next();
            if (isNewPair)
            {
                traffic.Syncs += transfer.TwoWay ? 1 : 0;
                progress.PairIsUnavailable =
                    transfer.Exposure == Exposure.AllFaults && !connectivity.Availability.DrawPair(receiver, sender);
            }

            if (_replicas[receiver] is not { } actor)
                continue;

            var open = new OpenSession(new Session(++_sessions, receiver, sender, progress.SessionsLeft), progress)
            {
                Link = run.Topology.SettingsOf(receiver, sender),

                // The last settling is not measured, and held messages wait for a hand and not for time.
                BitsPerSecond = connectivity.Availability.IsLifted || transfer.IsHeld || run.Tester is not null
                    ? null
                    : run.BitsPerSecond(receiver, sender),
            };
            _faults.Prepare(open);
            if (_open.Count > 0)
                traffic.Reached("overlapping sessions");
            _open.Add(open.Session.Id, open);
            actor.Tell(new Pull(open.Session, Items.Newest), self);
            return;
        }

        progress.End();
    }

    public void Carry(Answer answer)
    {
        var open = _open[answer.Session.Id];
        open.IsDone |= answer.IsDone;
        if (!answer.Messages.IsEmpty && ++open.Turns > MaxTurns)
            open.Cut ??= open.Fault = TooManyTurns;
        if (open.Init is null && answer.Messages is [InitMessage init, ..])
            open.Init = init;

        if (!answer.Messages.IsEmpty)
            Send(open, answer.Session.OtherEnd(answer.From), answer.Messages);
        Release(open);
    }

    public void Land(Flight flight)
    {
        var open = _open[flight.Session.Id];
        if (!IsHeld(open))
        {
            Deliver(open, flight);
            return;
        }

        _held.AddRange(flight.Messages.Select(message => flight with { Id = ++_flights, Messages = [message] }));
        open.Outstanding += flight.Messages.Length - 1;
    }

    public void MoveHeld(Move move, Flight flight)
    {
        var open = _open[flight.Session.Id];
        if (_held.Find(held => held.Session.Id == flight.Session.Id && held.To == flight.To)!.Id != flight.Id)
            open.Fault ??= "message reordered";
        if (move == Move.Duplicate)
        {
            open.Fault ??= "message duplicated";
            open.Outstanding++;
            _held.Add(flight with { Id = ++_flights });
            traffic.Reached("message duplicated");
            return;
        }

        _held.RemoveAt(_held.FindIndex(held => held.Id == flight.Id));
        if (move == Move.Deliver)
            Deliver(open, flight);
        else
            Lose(open, flight, "dropped by hand");
    }

    /// <summary>Returns whether any message was held.</summary>
    public bool DropAllHeld()
    {
        var held = _held.ToList();
        held.ForEach(flight => MoveHeld(Move.Drop, flight));
        return held.Count > 0;
    }

    public void Close(Session session) => Finish(_open[session.Id], []);

    private void Send(OpenSession open, int to, ImmutableArray<SyncMessage> messages)
    {
        var now = Now;
        if (_faults.CutsBeforeAnswer(open, messages, out var cutAt))
        {
            open.Fault ??= MessageFaults.Terminated;
            traffic.CutBeforeAnswer(open.Session, now);
            return;
        }

        var weight = traffic.Count(open.Session, to, messages, now);
        if (ObstacleTo(open, to) is { } obstacle)
        {
            traffic.Lose(open, to, messages, now, obstacle);
            return;
        }

        var latency = _faults.DrawLatency(open);
        if (open.BitsPerSecond is not null)
        {
            Transmitter.Enqueue(to, new Backlog(open, messages, latency, cutAt));
            return;
        }

        traffic.Spend(open.Session, to, weight);
        PassOn(open, to, messages, cutAt, now, latency);
    }

    public void PassOn(
        OpenSession open, int to, ImmutableArray<SyncMessage> messages, int cutAt, TimeSpan sentAt, TimeSpan latency) =>
        Launch(open, to, _faults.Spares(open) ? messages : Sift(open, to, messages, cutAt, latency), sentAt, latency);

    /// <summary>Loses, repeats and delays single messages. Returns those that go on together.</summary>
    private ImmutableArray<SyncMessage> Sift(
        OpenSession open, int to, ImmutableArray<SyncMessage> messages, int cutAt, TimeSpan latency)
    {
        var together = ImmutableArray.CreateBuilder<SyncMessage>(messages.Length);
        for (var i = 0; i < messages.Length; i++)
        {
            var message = messages[i];
            if (_faults.CauseOfLoss(open, message, cutHere: i == cutAt) is { } cause)
            {
                traffic.Lose(open, to, [message], Now, cause);
                continue;
            }

            if (_faults.Duplicates(open))
                Straggle(message, "message duplicated");
            if (_faults.Reorders(open))
                Straggle(message, "message reordered");
            else
                together.Add(message);
        }

        return together.DrainToImmutable();

        void Straggle(SyncMessage message, string fault)
        {
            open.Fault ??= fault;
            traffic.Reached(fault);
            Launch(open, to, [message], Now, latency + _faults.DrawStraggle(open));
        }
    }

    private void Launch(OpenSession open, int to, ImmutableArray<SyncMessage> messages, TimeSpan now, TimeSpan delay)
    {
        if (messages.IsEmpty)
            return;

        open.Outstanding++;
        if (delay > TimeSpan.Zero)
            scheduler.ScheduleTellOnce(delay, self, new Flight(++_flights, open.Session, to, messages, now), self);
        else if (IsHeld(open))
            Land(new Flight(++_flights, open.Session, to, messages, now));
        else // The answer that is being carried still counts as outstanding too.
            HandOver(open, to, messages, now, othersOutstanding: open.Outstanding - 2);
    }

    private void Deliver(OpenSession open, Flight flight)
    {
        if (ObstacleTo(open, flight.To) is { } obstacle)
            Lose(open, flight, obstacle);
        else
            HandOver(open, flight.To, flight.Messages, flight.SentAt, othersOutstanding: open.Outstanding - 1);
    }

    private void Lose(OpenSession open, Flight flight, string cause)
    {
        traffic.Lose(open, flight.To, flight.Messages, flight.SentAt, cause);
        Release(open);
    }

    private void HandOver(OpenSession open, int to, ImmutableArray<SyncMessage> messages, TimeSpan sentAt, int othersOutstanding)
    {
        traffic.Delivered(open.Session, to, messages, sentAt);
        for (var i = messages.Length - 1; i >= 0 && !open.CompleteArrived; i--)
            open.CompleteArrived = messages[i].Kind == MessageKind.Complete;

        if (open.CompleteArrived && othersOutstanding == 0 && to == open.Session.Receiver)
            Finish(open, messages);
        else
            _replicas[to]!.Tell(new Deliver(open.Session, messages) { NewestItem = Items.Newest, Init = open.Init }, self);
    }

    public void Release(OpenSession open)
    {
        if (--open.Outstanding > 0)
            return;

        if (open.CompleteArrived || open.IsDone || open.Transfer.IsHeld)
            Finish(open, []);
        else
            scheduler.ScheduleTellOnce(run.Network.Timeout, self, new TimeOut(open.Session), self);
    }

    private void Finish(OpenSession open, ImmutableArray<SyncMessage> messages)
    {
        var last = new Deliver(open.Session, messages)
        {
            IsLast = true,
            NewestItem = Items.Newest,
            Init = open.Init,
            Fault = open.Fault ?? open.Cut,
            Lost = open.LostData is null ? [] : [.. open.LostData],
        };
        _replicas[open.Session.Receiver]?.Tell(last, self);
        if (run.ClosesBothEnds)
            _replicas[open.Session.Sender]?.Tell(last with { Messages = [] }, self);
        _open.Remove(open.Session.Id);
        OpenNext(open.Progress);
    }

    private bool IsHeld(OpenSession open) => open.Transfer.IsHeld || run.Tester is not null;

    private IEnumerable<OpenSession> SessionsOf(int replica) =>
        _open.Values.Where(open => open.Session.Receiver == replica || open.Session.Sender == replica);

    public string? ObstacleTo(OpenSession open, int to) =>
        open.Cut
            ?? (open.Transfer.Until is { } end && Now > end ? ContactEnded : null)
            ?? connectivity.Obstacle(open.Session.OtherEnd(to), to, open.Transfer.Exposure != Exposure.MessageFaults);
}
