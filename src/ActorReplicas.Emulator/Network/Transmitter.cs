using System.Collections.Immutable;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;
using Akka.Actor;

namespace ActorReplicas.Emulator.Network;

/// <summary>What is left of one answer that waits for a link of limited bandwidth.</summary>
/// <param name="open">Its session.</param>
/// <param name="messages">The whole answer.</param>
/// <param name="latency">How long each message takes once it has been sent.</param>
/// <param name="cutAt">The place of the message at which the session is to be cut, or -1.</param>
internal sealed class Backlog(OpenSession open, ImmutableArray<SyncMessage> messages, TimeSpan latency, int cutAt)
{
    public OpenSession Open { get; } = open;

    public TimeSpan Latency { get; } = latency;

    /// <summary>How many messages have had their turn.</summary>
    public int Done { get; set; }

    public bool IsOver => Done == messages.Length;

    public SyncMessage Current => messages[Done];

    public ImmutableArray<SyncMessage> Rest => messages[Done..];

    public bool IsCutHere => Done == cutAt;

    public TimeSpan BegunAt { get; set; }

    /// <summary>Why the current message will not arrive, if it will not.</summary>
    public string? Doom { get; set; }
}

/// <summary>A message of the fabric to itself: one direction of a link has sent its current message.</summary>
internal sealed record Transmitted(int From, int To);

/// <summary>What a transmitter needs of the fabric.</summary>
internal interface ICarrier
{
    string? ObstacleTo(OpenSession open, int to);

    /// <summary>Takes a message that has been sent whole through the faults and the latency.</summary>
    void PassOn(OpenSession open, int to, ImmutableArray<SyncMessage> messages, int cutAt, TimeSpan sentAt, TimeSpan latency);

    /// <summary>One of the things that the session was waiting for is over.</summary>
    void Release(OpenSession open);
}

/// <summary>Each direction of a link of limited bandwidth sends one message at a time, first come first served.</summary>
internal sealed class Transmitter(
    ICarrier carrier, Availability availability, Traffic traffic, IScheduler scheduler, IActorRef self)
{
    private readonly Dictionary<Transmitted, Queue<Backlog>> _busy = [];

    public void Enqueue(int to, Backlog backlog)
    {
        var direction = new Transmitted(backlog.Open.Session.OtherEnd(to), to);
        backlog.Open.Outstanding++;
        if (_busy.TryGetValue(direction, out var queue))
            queue.Enqueue(backlog);
        else
            BeginNext(direction, _busy[direction] = new Queue<Backlog>([backlog]));
    }

    public void Finish(Transmitted direction)
    {
        var queue = _busy[direction];
        var backlog = queue.Peek();
        if ((backlog.Doom ?? carrier.ObstacleTo(backlog.Open, direction.To)) is { } cause)
        {
            traffic.Lose(backlog.Open, direction.To, [backlog.Current], backlog.BegunAt, cause);
        }
        else
        {
            // The rest of the answer keeps the session open, whatever comes of this message.
            backlog.Open.Outstanding++;
            carrier.PassOn(
                backlog.Open, direction.To, [backlog.Current], backlog.IsCutHere ? 0 : -1, backlog.BegunAt, backlog.Latency);
            backlog.Open.Outstanding--;
        }

        backlog.Done++;
        BeginNext(direction, queue);
    }

    private void BeginNext(Transmitted direction, Queue<Backlog> queue)
    {
        while (queue.TryPeek(out var backlog))
        {
            if (!backlog.IsOver && TryBegin(direction, backlog))
                return;
            queue.Dequeue();
            carrier.Release(backlog.Open);
        }

        _busy.Remove(direction);
    }

    /// <summary>Once the way is barred, the rest of the answer is lost without costing a byte.</summary>
    private bool TryBegin(Transmitted direction, Backlog backlog)
    {
        var open = backlog.Open;
        var now = scheduler.MonotonicClock;
        var (end, cause) = NextBreak(open);
        var obstacle = open.IsTerminated ? MessageFaults.Terminated : end <= now ? cause : carrier.ObstacleTo(open, direction.To);
        if (obstacle is not null)
        {
            traffic.Lose(open, direction.To, backlog.Rest, now, obstacle);
            return false;
        }

        var weight = Weight.Of(backlog.Current);
        traffic.Spend(open.Session, direction.To, weight);
        var bits = 8.0 * weight.Bytes;
        var seconds = Math.Min(bits / open.BitsPerSecond!.Value, SettingLimits.Duration.TotalSeconds);
        var sent = now + new TimeSpan(Math.Max(1, (long)Math.Round(seconds * TimeSpan.TicksPerSecond)));
        backlog.BegunAt = now;
        backlog.Doom = sent + backlog.Latency > end ? cause : null;
        scheduler.ScheduleTellOnce((sent < end ? sent : end) - now, self, direction, self);
        return true;
    }

    private (TimeSpan Time, string Cause) NextBreak(OpenSession open)
    {
        var contact = open.Transfer.Until ?? TimeSpan.MaxValue;
        var outage = open.Transfer.Exposure == Exposure.MessageFaults
            ? TimeSpan.MaxValue
            : new TimeSpan(
                Math.Min(availability.UpUntil(open.Session.Receiver).Ticks, availability.UpUntil(open.Session.Sender).Ticks));
        return contact <= outage ? (contact, Fabric.ContactEnded) : (outage, Connectivity.Unavailable);
    }
}
