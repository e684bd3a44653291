using ActorReplicas.Bayou.Access;
using ActorReplicas.Bayou.Tuples;
using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Observing;
using ActorReplicas.Hocon;

namespace ActorReplicas.Kinds.Bayou.Checks;

/// <summary>Settled replicas have equal logs, and replicas with equal logs have equal data.</summary>
internal sealed class LogConvergence(Observer observer, WriteHistory history, bool controlsAccess)
{
    private readonly Dictionary<int, Snapshot> _audited = [];
    private Snapshot? _last;

    public bool LogsAgree =>
        observer.Groups.All(group => group.All(other => history.At(other).SameAs(history.At(group[0]))));

    // Thousands of replicas with the same data share one copy.
    public void Audit(int replica, ReplicaState state) =>
        _audited[replica] = _last = _last?.Fingerprint == state.FullView.Fingerprint ? _last : state.FullView;

    public void InspectFinal()
    {
        var isCutOff = controlsAccess &&
            history.Writes.Any(write => write.Write.Body.Revocation?.Certificate.Privilege == Privilege.Server);
        foreach (var (first, other) in observer.Groups.SelectMany(group => group.Skip(1), (group, other) => (group[0], other)))
        {
            if (history.At(first).SameAs(history.At(other)))
                CompareData(first, other);
            else if (isCutOff)
                observer.Note("A server's certificate was revoked, so the replicas are not required to end with equal logs.");
            else
                Report(first, other, $"{Summary(first)} and {Summary(other)}");
        }
    }

    private void CompareData(int first, int other)
    {
        if (_audited[first].Fingerprint == _audited[other].Fingerprint)
            return;
        var (table, left, right) = LogReplay.FirstDifference(_audited[first], _audited[other]);
        Report(first, other,
            $"the logs are equal, but {table} has {left} at {observer.Name(first)} and {right} at {observer.Name(other)}");
    }

    private string Summary(int replica) =>
        $"{observer.Name(replica)} has {Words.Count(history.At(replica).Commits, "commit")} and the writes " +
        history.At(replica).All.Describe(observer.Sites.NameOf);

    private void Report(int first, int other, string difference) =>
        observer.Violate(Check.Convergence, $"After settling, {difference}.", null, first, other);
}
