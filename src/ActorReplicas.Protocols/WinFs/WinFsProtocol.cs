namespace ActorReplicas.Protocols.WinFs;

internal sealed record WinFsProtocol(WinFsRules Rules) : IProtocol
{
    public static readonly WinFsProtocol Correct = new(new WinFsRules());

    public string Name => "winfs";

    public IReplica CreateReplica(ReplicaSetup setup) => new WinFsReplica(setup, Rules);
}
