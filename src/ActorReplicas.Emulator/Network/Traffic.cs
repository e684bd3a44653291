using ActorReplicas.Emulator.Actors;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Protocols;
using Akka.Actor;

namespace ActorReplicas.Emulator.Network;

/// <summary>Counts, hashes and traces what the fabric carries.</summary>
internal sealed class Traffic(RunContext run, IActorRef observer)
{
    private long _overhead;
    private long _control;
    private long _lost;
    private long _metadata;

    public long Syncs { get; set; }

    public long DataMessages { get; private set; }

    public ulong Digest { get; private set; }

    public Coverage Coverage { get; } = new();

    public void Reached(string path) => Coverage.Add(path);

    public void Count(Session session, int to, SyncMessage[] messages)
    {
        var digest = StableHash.Mix(Digest, run.Now.Ticks ^ ((long)session.OtherEnd(to) << 48) ^ ((long)to << 32));
        foreach (var message in messages)
        {
            if (message.Kind == MessageKind.Data)
                DataMessages++;
            else if (message.Kind == MessageKind.Control)
                _control++;
            else
                _overhead++;
            var size = message.MetadataSize;
            _metadata += size;
            digest = StableHash.Mix(digest, message.Fingerprint + ((ulong)size << 2) + (ulong)message.Kind);
        }

        Digest = digest;
    }

    public void Delivered(Session session, int to, SyncMessage[] messages, TimeSpan sentAt)
    {
        if (run.Trace is null)
            return;
        foreach (var message in messages)
            Trace(TraceKind.Deliver, session, to, message, sentAt, null);
    }

    public void Lose(Session session, int to, SyncMessage message, TimeSpan sentAt, string cause)
    {
        _lost++;
        Digest = StableHash.Mix(Digest, message.Fingerprint + (ulong)session.Id);
        if (message is DataMessage data)
            (session.LostData ??= []).Add(data);
        Reached(cause);
        if (run.Trace is not null)
            Trace(TraceKind.Lose, session, to, message, sentAt, cause);
    }

    public void CutBeforeAnswer(Session session)
    {
        Reached(MessageFaults.Terminated);
        if (run.Trace is null)
            return;
        observer.Tell(new TraceEvent(run.Now, TraceKind.Cut, session.Receiver, "the session was cut before the answer left")
        {
            Peer = session.Sender,
            Session = session.Id,
        });
    }

    public void AddTo(Metrics metrics)
    {
        metrics[Metric.Syncs] = Syncs;
        metrics[Metric.DataMessages] = DataMessages;
        metrics[Metric.OverheadMessages] = _overhead;
        metrics[Metric.ControlMessages] = _control;
        metrics[Metric.LostMessages] = _lost;
        metrics[Metric.MetadataSent] = _metadata;
    }

    private void Trace(TraceKind kind, Session session, int to, SyncMessage message, TimeSpan sentAt, string? cause) =>
        observer.Tell(new TraceEvent(run.Now, kind, to, message.Describe(run.Sites.NameOf))
        {
            Peer = session.OtherEnd(to),
            Session = session.Id,
            Message = message.Kind,
            Item = message.Subject,
            SentAt = sentAt,
            Cause = cause,
        });
}
