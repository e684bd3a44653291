using ActorReplicas.Reports;

namespace ActorReplicas.Papers;

/// <summary>A suite for each paper, and a test case for each row.</summary>
internal static class PapersJUnit
{
    public static List<JUnitSuite> Of(Reproduction result) => [.. result.Rows.GroupBy(row => row.Paper.Name, (paper, rows) =>
    {
        var suite = new JUnitSuite($"reproduce {paper}");
        foreach (var (_, exhibit, claim) in rows)
            Add(suite, $"{exhibit.Title}: {claim.What}", claim);
        return suite;
    })];

    // A known difference fails no build, and is no pass either.
    private static void Add(JUnitSuite suite, string test, Claim claim)
    {
        var summary = $"{claim.VerdictText}: published {claim.Published}; ours {claim.Ours}; tolerance {claim.Tolerance}";
        if (claim.Verdict == Verdict.Fails)
            suite.Fail(test, "reproduce", $"{summary}\n{claim.Reason}");
        else if (claim.Verdict == Verdict.Differs)
            suite.Skip(test, summary);
        else
            suite.Pass(test, summary, claim.Reason);
    }
}
