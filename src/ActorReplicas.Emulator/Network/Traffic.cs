using System.Collections.Immutable;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Protocols;
using Akka.Actor;

namespace ActorReplicas.Emulator.Network;

/// <summary>What some messages take on the wire.</summary>
internal readonly record struct Weight(long Bytes, long DataBytes)
{
    public static Weight Of(SyncMessage message) => default(Weight).With(message.DataBytes, message.MetadataSize);

    public Weight With(long dataBytes, long pairs) =>
        new(Bytes + Sizes.Header + dataBytes + (pairs * Sizes.MetadataPair), DataBytes + dataBytes);
}

/// <summary>Counts and hashes what the fabric carries, and in a traced run tells the observer of it.</summary>
internal sealed class Traffic(Roster roster, IActorRef? tracer)
{
    private readonly Coverage _coverage = new();
    private readonly (long Sent, long Received)[] _bytesByGroup = new (long, long)[Math.Max(1, roster.Groups.Count)];
    private long _dataBytes;
    private long _data;
    private long _overhead;
    private long _control;
    private long _lost;
    private long _metadata;
    private ulong _digest;

    public long Syncs { get; set; }

    public void Reached(string path) => _coverage.Add(path);

    /// <summary>Counts messages that a replica has sent, and returns their weight.</summary>
    public Weight Count(Session session, int to, ImmutableArray<SyncMessage> messages, TimeSpan now)
    {
        var digest = StableHash.Mix(_digest, now.Ticks ^ ((long)session.OtherEnd(to) << 48) ^ ((long)to << 32));
        var weight = default(Weight);
        foreach (var message in messages)
        {
            if (message.Kind == MessageKind.Data)
                _data++;
            else if (message.Kind == MessageKind.Control)
                _control++;
            else
                _overhead++;
            var size = message.MetadataSize;
            _metadata += size;
            weight = weight.With(message.DataBytes, size);
            digest = StableHash.Mix(digest, message.Fingerprint + ((ulong)size << 2) + (ulong)message.Kind);
        }

        _digest = digest;
        return weight;
    }

    /// <summary>Counts the bytes of messages that go on the wire.</summary>
    public void Spend(Session session, int to, Weight weight)
    {
        _dataBytes += weight.DataBytes;
        _bytesByGroup[roster.GroupOf(session.OtherEnd(to))].Sent += weight.Bytes;
        _bytesByGroup[roster.GroupOf(to)].Received += weight.Bytes;
    }

    public void Delivered(Session session, int to, ImmutableArray<SyncMessage> messages, TimeSpan sentAt) =>
        tracer?.Tell(new Carried(session, to, messages, sentAt, CauseOfLoss: null));

    public void Lose(OpenSession open, int to, ImmutableArray<SyncMessage> messages, TimeSpan sentAt, string cause)
    {
        open.Fault ??= cause;
        foreach (var message in messages)
        {
            _lost++;
            _digest = StableHash.Mix(_digest, message.Fingerprint + (ulong)open.Session.Id);
            Reached(cause);
            if (message.Kind == MessageKind.Data)
                (open.LostData ??= []).Add(message);
        }

        tracer?.Tell(new Carried(open.Session, to, messages, sentAt, cause));
    }

    public void CutBeforeAnswer(Session session, TimeSpan now)
    {
        Reached(MessageFaults.Terminated);
        tracer?.Tell(new TraceEvent(now, TraceKind.Cut, session.Receiver, "the session was cut before the answer left")
        {
            Peer = session.Sender,
            Session = session.Id,
        });
    }

    public TrafficSummary Summary()
    {
        var metrics = new Metrics
        {
            [Metric.Syncs] = Syncs,
            [Metric.DataMessages] = _data,
            [Metric.OverheadMessages] = _overhead,
            [Metric.ControlMessages] = _control,
            [Metric.LostMessages] = _lost,
            [Metric.MetadataSent] = _metadata,
            [Metric.BytesSent] = _bytesByGroup.Sum(bytes => (double)bytes.Sent),
            [Metric.DataBytes] = _dataBytes,
        };
        foreach (var (group, bytes) in roster.Groups.Zip(_bytesByGroup))
        {
            metrics[Metric.OfGroup(group.Name, Metric.BytesSent)] = bytes.Sent;
            metrics[Metric.OfGroup(group.Name, Metric.BytesReceived)] = bytes.Received;
        }

        return new TrafficSummary(metrics, _digest, new Coverage().With(_coverage));
    }
}
