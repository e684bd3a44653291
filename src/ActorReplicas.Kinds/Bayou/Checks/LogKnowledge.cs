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
    private const string Cause = "A replica restored under its old identity does this.";

    public static void InspectGain(Observer observer, WriteHistory history, int replica, WriteRecord write)
    {
        // A write that went with a wiped disk will never be offered, so skipping it harms nobody.
        for (var earlier = write.Previous; earlier is not null && !history.At(replica).Has(earlier); earlier = earlier.Previous)
        {
            if (!observer.Groups.SelectMany(group => group).Any(member => history.At(member).Has(earlier)))
                continue;
            var name = history.Describe(earlier.Id);
            observer.Violate(
                Check.Knowledge, $"By taking {history.Describe(write.Id)}, {observer.Name(replica)} claims {name}, " +
                $"which it lacks and will now never be sent. {Cause}", name, replica);
            return;
        }
    }

    public static void ReportReusedId(Observer observer, int replica, WriteId id) => observer.Violate(
        Check.Knowledge,
        $"{observer.Name(replica)} gave the id {id.Describe(observer.Sites.NameOf)} to a second write. {Cause}",
        null, replica);

    public static void Audit(Observer observer, Holding holding, int replica, BayouKnowledge claims)
    {
        var truth = new BayouKnowledge(holding.Commits, holding.Committed, holding.All);
        if (claims.SameAs(truth))
            return;
        observer.Violate(Check.Knowledge, $"{observer.Name(replica)} claims {claims.Describe(observer.Sites.NameOf)}, " +
            $"but its log comes to {truth.Describe(observer.Sites.NameOf)}.", null, replica);
    }
}
