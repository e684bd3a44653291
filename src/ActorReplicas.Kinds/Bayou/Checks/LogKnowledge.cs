using ActorReplicas.Bayou;
using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Observing;

namespace ActorReplicas.Kinds.Bayou.Checks;

/// <summary>
/// A replica's vectors claim just the writes that it has. A vector has no exceptions, so a gap in a site's writes is a false
/// claim.
/// </summary>
internal static class LogKnowledge
{
    private const string Cause = "This happens when a replica is restored or wiped under its old identity";

    public static void InspectGain(Observer observer, WriteHistory history, int replica, WriteRecord write)
    {
        // A write that went with a wiped disk will never be offered, so skipping it harms nobody.
        for (var id = write.Previous; id is { } earlier && !history.Has(replica, earlier); id = history.Find(earlier)?.Previous)
        {
            if (!observer.Groups.SelectMany(group => group).Any(member => history.Has(member, earlier)))
                continue;
            var name = history.Describe(earlier);
            var message = Complaint.Of(
                expected: $"{observer.Name(replica)} to get {name} before {history.Describe(write.Id)}, which is newer",
                happened: "it skipped the first",
                why: $"A replica tells others only each site's latest write, so it will never be sent the one it lacks. {Cause}");
            observer.Violate(Check.Knowledge, message, name, replica);
            return;
        }
    }

    public static void ReportReusedId(Observer observer, int replica, WriteId id)
    {
        var message = Complaint.Of(
            expected: "each write to have an id of its own",
            happened: $"{observer.Name(replica)} gave {id.Describe(observer.Sites.NameOf)} to a second write",
            why: $"A replica that has one of the two will never be sent the other. {Cause}");
        observer.Violate(Check.Knowledge, message, null, replica);
    }

    public static void Audit(Observer observer, Holding holding, int replica, BayouKnowledge claims)
    {
        var truth = new BayouKnowledge(holding.Commits, holding.Committed, holding.All);
        if (claims.SameAs(truth))
            return;
        var message = Complaint.Of(
            expected: $"{observer.Name(replica)} to tell others that it has {Describe(truth)}",
            happened: $"it claims {Describe(claims)}",
            why: "Others go by that claim, so they send it too little or too much");
        observer.Violate(Check.Knowledge, message, null, replica);

        string Describe(BayouKnowledge known) => $"the writes up to {known.Full.Describe(observer.Sites.NameOf)}, " +
            $"committed up to {known.Committed.Describe(observer.Sites.NameOf)}";
    }
}
