using ActorReplicas.Emulator.Messages;
using ActorReplicas.Protocols;
using Akka.Actor;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Replicas;

/// <summary>The host of a protocol's state machine, which stores its rows as it goes.</summary>
internal abstract class ReplicaHost(IReplica machine) : IReplicaHost
{
    public IReplica Machine { get; } = machine;

    public virtual Props? Child => null;

    public IKnowledge Knowledge => Machine.Knowledge;

    public virtual void Start(ReplicaClock clock, Effects effects)
    {
    }

    public void Pull(Session session, Effects effects) => Machine.Pull(session.Id, effects);

    public void Save(Effects effects)
    {
    }

    public void Dispose() => (Machine as IDisposable)?.Dispose();

    public virtual void Execute(Command command, TimeSpan clock, Effects effects) => Machine.Execute(command, clock, effects);

    public virtual void Receive(Deliver delivery, Effects effects)
    {
        var messages = delivery.Messages.AsSpan();
        for (var i = 0; i < messages.Length; i++)
        {
            if (Lookahead.At(messages, i) is { IsEmpty: false } coming)
                Prefetch(coming);
            Receive(delivery.Session, messages[i], effects);
        }

        Machine.EndBatch(effects);
        if (delivery.IsLast)
            Machine.Close(delivery.Session.Id, effects);
    }

    public virtual Metrics Gauges() => new() { [Metric.MetadataStored] = Machine.MetadataSize };

    public abstract ReplicaSnapshot Snapshot();

    public abstract JObject Describe(Func<int, string> siteName, int most);

    public virtual Reply Serve(Request request) => throw new ArgumentException($"No replica serves {request}.", nameof(request));

    /// <summary>See <see cref="Lookahead"/>.</summary>
    protected virtual void Prefetch(ReadOnlySpan<SyncMessage> messages)
    {
    }

    protected virtual void Receive(Session session, SyncMessage message, Effects effects) =>
        Machine.Receive(session.Id, message, effects);
}
