using ActorReplicas.Bayou;
using ActorReplicas.Emulator.Observing;

namespace ActorReplicas.Kinds.Bayou.Checks;

/// <summary>
/// There is one commit order. Only the primary of the day extends it, every replica learns it without gaps, no write comes
/// before one that it could depend on, and every write that can reach the primary gets into it.
/// </summary>
internal sealed class CommitOrder(Observer observer, WriteHistory history, int firstPrimary)
{
    public const string Name = "commit-order";

    private const string OneOrder =
        "A commit number fixes a write's place for good, so replicas that disagree on one execute different histories";

    /// <summary>The replica that has the primary's identity, unless it has retired or taken a new one.</summary>
    public int? Primary => Enumerable.Range(0, observer.Run.Roster.Count)
        .Where(replica => observer.IsMember(replica) && observer.Sites.SiteOf(replica) == PrimarySite)
        .Cast<int?>()
        .FirstOrDefault();

    private int PrimarySite => history.Appointment?.Site ?? firstPrimary;

    private string PrimaryName => observer.Sites.NameOf(PrimarySite);

    /// <summary>Whether a commit that a replica has just learned fits the order.</summary>
    public bool Admits(int replica, LogEntry entry)
    {
        var write = history[entry.Write.Id];
        var holding = history.At(replica);
        return Holds(replica, entry, entry.Number switch
        {
            var number when number != holding.Commits + 1 => (
                $"the next commit at {observer.Name(replica)} to be number {holding.Commits + 1}",
                "Commits must be learned in order, or the writes in the gap are never executed"),
            var number when number <= history.Commits => Mismatch(entry),
            _ when observer.Sites.SiteOf(replica) != PrimarySite => NeverGiven(entry.Number),
            _ when write.Number > 0 => ($"the write to keep its commit number {write.Number}", "It would be executed twice"),
            _ when !holding.Committed.Covers(write.Causes) => (
                "the write to commit after all that its replica had when it was made",
                "It may depend on one of those, and would now be executed without it"),
            _ => null,
        });
    }

    public bool AdmitsCheckpoint(int replica, long number)
    {
        if (number <= history.Commits)
            return true;
        var (expected, why) = NeverGiven(number);
        var happened = $"{observer.Name(replica)} took a checkpoint that ends at commit {number}";
        observer.Violate(Name, Complaint.Of(expected, happened, why), null, replica);
        return false;
    }

    public bool Audit(int replica, ReplicaState state) => state.Committed.All(entry =>
        Holds(replica, entry, entry.Number <= history.Commits ? Mismatch(entry) : NeverGiven(entry.Number)));

    public void InspectFinal()
    {
        if (Primary is not { } primary)
        {
            observer.Note($"The primary, {PrimaryName}, retired or took a new identity, so later writes stay tentative.");
        }
        else if (history.At(primary).Commits < history.Appointment?.Number)
        {
            observer.Note(
                $"The hand-over to {PrimaryName} committed, but no replica that it can reach has that commit, so later writes " +
                "stay tentative. Let the old primary sync before it goes.");
        }
        else if (history.At(primary).Tentative is { Count: > 0, Min: var write })
        {
            var name = history.Describe(write);
            var message = Complaint.Of(
                expected: $"the primary, {PrimaryName}, to have committed every write that reached it",
                happened: $"after settling {name} is still tentative there",
                why: "No other replica can commit it, so its result never becomes final");
            observer.Violate(Name, message, name, primary);
        }
    }

    private (string Expected, string Why) NeverGiven(long number) =>
        ($"only the primary, {PrimaryName}, to give commit numbers, and it never gave {number}", OneOrder);

    private (string Expected, string Why)? Mismatch(LogEntry entry) => history.Numbered(entry.Number) switch
    {
        var known when known is null || known.Id != entry.Write.Id => (
            $"commit number {entry.Number} to stay with {(known is null ? "an earlier write" : history.Describe(known.Id))}",
            $"{OneOrder}. A primary that is restored or wiped under its old identity forgets the numbers that it gave"),
        { } known when known.IsRejected != entry.IsRejected =>
            ($"the write to be {Decision.Of(known.Entry).Verdict}, as the primary decided", OneOrder),
        _ => null,
    };

    private bool Holds(int replica, LogEntry entry, (string Expected, string Why)? objection)
    {
        if (objection is not var (expected, why))
            return true;
        var write = entry.Write.Describe(observer.Sites.NameOf);
        var happened = $"{observer.Name(replica)} has {write} {Decision.Of(entry).Verdict}";
        observer.Violate(Name, Complaint.Of(expected, happened, why), write, replica);
        return false;
    }
}
