using ActorReplicas.Bayou.Access;
using ActorReplicas.Bayou.Tuples;
using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Observing;
using ActorReplicas.Hocon;

namespace ActorReplicas.Kinds.Bayou.Checks;

/// <summary>Settled replicas have equal logs, and replicas with equal logs have equal data.</summary>
internal sealed class LogConvergence(Observer observer, WriteHistory history, Schema schema, bool controlsAccess)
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
        var isCutOff = controlsAccess && history.Revocations.Any(revoked => revoked.Certificate.Privilege == Privilege.Server);
        foreach (var (first, other) in observer.Groups.SelectMany(group => group.Skip(1), (group, other) => (group[0], other)))
        {
            if (history.At(first).SameAs(history.At(other)))
                CompareData(first, other);
            else if (isCutOff)
                observer.Note("A server's certificate was revoked, so the replicas are not required to end with equal logs.");
            else
                ReportLogs(first, other);
        }
    }

    private void CompareData(int first, int other)
    {
        if (_audited[first].Fingerprint == _audited[other].Fingerprint)
            return;
        var (table, left, right) = LogReplay.FirstDifference(schema, _audited[first], _audited[other]);
        var message = Complaint.Of(
            expected: $"{Both(first, other)} to have equal tables, since they have the same writes in the same order",
            happened: $"{table} has {left} at {observer.Name(first)} and {right} at {observer.Name(other)}",
            why: "No sync will mend that, because neither has a write that the other lacks");
        observer.Violate(Check.Convergence, message, null, first, other);
    }

    private void ReportLogs(int first, int other)
    {
        var message = Complaint.Of(
            expected: $"{Both(first, other)} to have the same writes once they had synced without faults",
            happened: $"{Summary(first)} and {Summary(other)}",
            why: "Syncing brings nothing more, so they will differ for good");
        observer.Violate(Check.Convergence, message, null, first, other);
    }

    private string Both(int first, int other) => $"{observer.Name(first)} and {observer.Name(other)}";

    private string Summary(int replica)
    {
        var holding = history.At(replica);
        return $"{observer.Name(replica)} has {Words.Count(holding.Commits, "committed write")} and " +
            $"{Words.Count(holding.Tentative.Count, "tentative one")} (up to {holding.All.Describe(observer.Sites.NameOf)})";
    }
}
