namespace ActorReplicas.Protocols;

/// <summary>A replication protocol: a name and a way to make its replicas.</summary>
public interface IProtocol
{
    /// <summary>The name that scenarios give as <c>protocol</c>.</summary>
    string Name { get; }

    /// <summary>
    /// Makes a replica, or rebuilds one from <see cref="ReplicaSetup.Stored"/>. Runs call this from several threads.
    /// </summary>
    IReplica CreateReplica(ReplicaSetup setup);
}
