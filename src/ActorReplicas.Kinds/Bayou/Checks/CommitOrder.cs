using ActorReplicas.Bayou;
using ActorReplicas.Emulator.Observing;

namespace ActorReplicas.Kinds.Bayou.Checks;

/// <summary>
/// There is one commit order. Only the primary extends it, every replica learns it without gaps, no write comes before one that
/// it could depend on, and every write that can reach the primary gets into it.
/// </summary>
internal sealed class CommitOrder(Observer observer, WriteHistory history, int primary)
{
    public const string Name = "commit-order";

    /// <summary>Whether a commit that a replica has just learned fits the order.</summary>
    public bool Admits(int replica, LogEntry entry)
    {
        var write = history[entry.Write.Id];
        var holding = history.At(replica);
        return Holds(replica, entry, entry.Number switch
        {
            var number when number != holding.Commits + 1 => $"its last commit was number {holding.Commits}",
            var number when number <= history.Order.Count => Mismatch(entry),
            _ when observer.Sites.SiteOf(replica) != primary => "the primary never gave that number",
            _ when write.Number > 0 => $"it is already number {write.Number}",
            _ when !holding.Committed.Covers(write.Causes) => "a write that came before it is not committed yet",
            _ => null,
        });
    }

    public bool AdmitsCheckpoint(int replica, long number)
    {
        if (number > history.Order.Count)
            observer.Violate(
                Name, $"{observer.Name(replica)} took a checkpoint at commit {number}, which was never given.", null, replica);
        return number <= history.Order.Count;
    }

    public bool Audit(int replica, ReplicaState state) => state.Committed.All(entry =>
        Holds(replica, entry, entry.Number <= history.Order.Count ? Mismatch(entry) : "the primary never gave that number"));

    public void InspectFinal()
    {
        if (!observer.IsMember(primary) || observer.Sites.SiteOf(primary) != primary)
        {
            observer.Note(
                $"The primary, {observer.Name(primary)}, retired or took a new identity, so later writes stay tentative.");
        }
        else if (history.At(primary).Tentative is { Count: > 0, Min: var write })
        {
            var name = history.Describe(write);
            observer.Violate(Name, $"After settling, the primary has {name} but has not committed it.", name, primary);
        }
    }

    private string? Mismatch(LogEntry entry) => history.Order[(int)entry.Number - 1] switch
    {
        var known when known.Id != entry.Write.Id => $"that number was given to {history.Describe(known.Id)}",
        var known when known.IsRejected != entry.IsRejected => $"it was {Decision.Of(known.Entry).Verdict}",
        _ => null,
    };

    private bool Holds(int replica, LogEntry entry, string? objection)
    {
        if (objection is null)
            return true;
        var write = entry.Write.Describe(observer.Sites.NameOf);
        observer.Violate(
            Name, $"{observer.Name(replica)} has {write} {Decision.Of(entry).Verdict}, but {objection}.", write, replica);
        return false;
    }
}
