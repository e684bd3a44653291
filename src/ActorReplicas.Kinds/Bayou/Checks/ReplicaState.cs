using ActorReplicas.Bayou;
using ActorReplicas.Bayou.Tuples;
using ActorReplicas.Emulator.Messages;

namespace ActorReplicas.Kinds.Bayou.Checks;

/// <summary>A copy of a replica's real log and of both its views.</summary>
internal sealed record ReplicaState(
    long Commits, IReadOnlyList<LogEntry> Committed, IReadOnlyList<WriteId> Tentative, Snapshot CommittedView, Snapshot FullView)
    : ReplicaSnapshot
{
    public static ReplicaState Of(BayouReplica replica)
    {
        var log = replica.Log;
        var full = replica.Views.Dump(View.Full);
        return new(
            log.Knowledge.Commits, [.. log.Committed], [.. log.Tentative.Select(write => write.Id)],
            log.Tentative.Count == 0 ? full : replica.Views.Dump(View.Committed), full);
    }
}
