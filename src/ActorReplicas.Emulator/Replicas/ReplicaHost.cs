using ActorReplicas.Emulator.Messages;
using ActorReplicas.Protocols;
using Akka.Actor;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Replicas;

/// <summary>The part of a kind of replica that a replica's actor needs.</summary>
internal interface IHostFactory
{
    ReplicaHost CreateHost(int replica, ReplicaSetup setup);
}

/// <summary>A protocol's state machine inside its actor, with what its kind adds: ways to look at it, and perhaps a child.</summary>
internal abstract class ReplicaHost(IReplica machine)
{
    public IReplica Machine { get; } = machine;

    /// <summary>
    /// An actor that starts and stops with the replica. It gets each <see cref="Report"/> that has facts, and may send its parent
    /// <see cref="Messages.Execute"/>.
    /// </summary>
    public virtual Props? Child => null;

    /// <summary>Called before any input.</summary>
    public virtual void Start(ReplicaClock clock)
    {
    }

    public virtual void Execute(Command command, TimeSpan clock, Effects effects) => Machine.Execute(command, clock, effects);

    public virtual void Receive(Deliver delivery, Effects effects)
    {
        foreach (var message in delivery.Messages)
            Receive(delivery.Session, message, effects);
        Machine.EndBatch(effects);
        if (delivery.IsLast)
            Machine.Close(delivery.Session.Id, effects);
    }

    /// <summary>Its part in the metrics that are means over the replicas.</summary>
    public virtual Metrics Gauges() => new() { [Metric.MetadataStored] = Machine.MetadataSize };

    /// <summary>Its real state, for the judge to compare with what the reports have said.</summary>
    public abstract ReplicaSnapshot Snapshot();

    /// <summary>
    /// Its state for people. Each property is a heading over a text, an object of texts by name, or a list of texts.
    /// Lists stop at <paramref name="most"/> entries and say so.
    /// </summary>
    public abstract JObject Describe(Func<int, string> siteName, int most);

    /// <summary>Serves a request that only this kind has.</summary>
    public virtual Reply Serve(Request request) => throw new ArgumentException($"No replica serves {request}.", nameof(request));

    protected virtual void Receive(Session session, SyncMessage message, Effects effects) =>
        Machine.Receive(session.Id, message, effects);
}
