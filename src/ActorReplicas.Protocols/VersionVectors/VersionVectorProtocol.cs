namespace ActorReplicas.Protocols.VersionVectors;

internal sealed class VersionVectorProtocol : IProtocol
{
    public string Name => "version-vector";

    public IReplica CreateReplica(ReplicaSetup setup) => new VersionVectorReplica(setup);
}
