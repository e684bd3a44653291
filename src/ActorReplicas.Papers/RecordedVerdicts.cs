using ActorReplicas.Hocon;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Papers;

/// <summary>The verdicts of recorded.json, which is the output of <c>replicas reproduce --json</c> for this release.</summary>
internal static class RecordedVerdicts
{
    private static readonly HashSet<(string?, string?)> Passing =
    [
        .. from row in JObject.Parse(ConfigFile.Text<Reproduction>("recorded.json"))["rows"]!
           where (string?)row["verdict"] != Claim.NameOf(Verdict.Differs)
           select ((string?)row["exhibit"], (string?)row["what"]),
    ];

    /// <summary>Fails a claim that has turned for the worse. Under other random draws, it must miss by more than noise.</summary>
    public static Claim Judge(Exhibit exhibit, Claim claim, bool isRecordedRun) =>
        claim.Verdict == Verdict.Differs && Passing.Contains((exhibit.Title, claim.What))
            && (isRecordedRun || !claim.IsWithinNoise)
            ? claim with { Verdict = Verdict.Fails }
            : claim;
}
