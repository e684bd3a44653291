using ActorReplicas.Emulator.Messages;
using ActorReplicas.Protocols;
using Akka.Actor;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Replicas;

/// <summary>The part of a kind of replica that a replica's actor needs.</summary>
internal interface IHostFactory
{
    IReplicaHost CreateHost(int replica, ReplicaSetup setup);
}

/// <summary>What a kind of replica puts inside a replica's actor.</summary>
internal interface IReplicaHost : IDisposable
{
    /// <summary>
    /// An actor that starts and stops with the replica. It gets each <see cref="Report"/> that has facts, and may send its parent
    /// <see cref="Messages.Execute"/>.
    /// </summary>
    Props? Child { get; }

    IKnowledge Knowledge { get; }

    /// <summary>Called before any input.</summary>
    void Start(ReplicaClock clock, Effects effects);

    void Execute(Command command, TimeSpan clock, Effects effects);

    void Pull(Session session, Effects effects);

    void Receive(Deliver delivery, Effects effects);

    /// <summary>See <see cref="SaveState"/>.</summary>
    void Save(Effects effects);

    /// <summary>Its part in the metrics that are means over the replicas.</summary>
    Metrics Gauges();

    /// <summary>Its real state, for the judge to compare with what the reports have said.</summary>
    ReplicaSnapshot Snapshot();

    /// <summary>
    /// Its state for people. Each property is a heading over a text, an object of texts by name, or a list of texts.
    /// Lists stop at <paramref name="most"/> entries and say so.
    /// </summary>
    JObject Describe(Func<int, string> siteName, int most);

    /// <summary>Serves a request that only this kind has.</summary>
    Reply Serve(Request request);
}
