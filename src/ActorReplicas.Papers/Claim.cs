using ActorReplicas.Hocon;
using ActorReplicas.Reports;

namespace ActorReplicas.Papers;

internal enum Verdict
{
    Matches,
    Fails,

    /// <summary>
    /// The paper leaves a setting out, or its number does not follow from its text. Neither a pass nor a failure.
    /// </summary>
    Open,
}

/// <summary>One thing that a paper says, beside what the emulator gives.</summary>
/// <param name="What">The quantity.</param>
/// <param name="IsNumber">Whether the paper gives a number, and not only a trend.</param>
/// <param name="Published">What the paper says.</param>
/// <param name="Ours">What the emulator gives.</param>
/// <param name="Tolerance">How near the two must be, or what a trend must do.</param>
/// <param name="Verdict">Whether they are.</param>
/// <param name="Reason">Why that tolerance, or for an open claim, the reading used.</param>
internal sealed record Claim(
    string What, bool IsNumber, string Published, string Ours, string Tolerance, Verdict Verdict, string Reason)
{
    public const string PlottedOnly =
        "The paper plots these values and prints none, so the test is of what its text says about them.";

    public string Basis => IsNumber ? "number" : "trend";

    public string VerdictText => Verdict switch { Verdict.Matches => "matches", Verdict.Fails => "FAILS", _ => "open" };

    public static Claim Exact(string what, double published, double ours) =>
        Number(what, Words.Number(published), Words.Number(ours), "exact", published == ours, "Counts leave no room for chance.");

    public static Claim Number(string what, string published, string ours, string tolerance, bool holds, string reason) =>
        new(what, IsNumber: true, published, ours, tolerance, holds ? Verdict.Matches : Verdict.Fails, reason);

    public static Claim Trend(string what, string published, string ours, string test, bool holds, string reason) =>
        Number(what, published, ours, test, holds, reason) with { IsNumber = false };

    public static Claim Open(string what, string published, string ours, string context, bool isNumber = true) =>
        new(what, isNumber, published, ours, "none", Verdict.Open, context);

    /// <summary>An expected value that the paper derives, so that only our own sampling can set the two apart.</summary>
    public static Claim Expected(string what, double published, Sample ours) => Number(
        what, Sample.Show(published, 4), ours.ToString(), ours.Noise == 0 ? "exact" : $"±{Sample.Show(ours.Noise, 2)}",
        ours.Admits(published),
        "The paper's value is an expectation, so the tolerance is our 99.9% interval.");

    /// <summary>Each value must be beyond the one before it, in the direction given.</summary>
    public static Claim Steady(string what, string published, bool rises, IReadOnlyList<Sample> ours)
    {
        var holds = ours.Zip(ours.Skip(1), (one, next) => next.Mean - one.Mean).All(change => rises ? change > 0 : change < 0);
        var test = rises ? "rises at each step" : "falls at each step";
        return Trend(what, published, $"{ours[0]} to {ours[^1]}", test, holds, PlottedOnly);
    }
}

/// <summary>A figure, table or equation of a paper, or a few that go together.</summary>
internal sealed record Exhibit(string Title, IReadOnlyList<Claim> Claims, params IReadOnlyList<Chart> Charts)
{
    /// <summary>The scenarios that were run for it.</summary>
    public IReadOnlyList<string> Scenarios { get; init; } = [];

    /// <summary>The claims' reasons, each once.</summary>
    public List<string> Reasons => [.. Claims.Select(claim => claim.Reason).Distinct()];
}
