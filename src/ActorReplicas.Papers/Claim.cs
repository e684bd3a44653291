using ActorReplicas.Hocon;
using ActorReplicas.Reports;

namespace ActorReplicas.Papers;

internal enum Verdict
{
    Matches,

    /// <summary>It matches, with a setting that was chosen so that it would.</summary>
    Fitted,
    Differs,

    /// <summary>It was recorded as matching or fitted and now differs, or a check failed in one of its runs.</summary>
    Fails,
}

/// <summary>One thing that a paper says, beside what the emulator gives.</summary>
/// <param name="What">The quantity.</param>
/// <param name="IsNumber">Whether the paper gives a number, and not only a trend.</param>
/// <param name="Published">What the paper says.</param>
/// <param name="Ours">What the emulator gives.</param>
/// <param name="Tolerance">How near the two must be, or what a trend must do.</param>
/// <param name="Verdict">Whether they are.</param>
/// <param name="Reason">Why that tolerance, and the reading used.</param>
internal sealed record Claim(
    string What, bool IsNumber, string Published, string Ours, string Tolerance, Verdict Verdict, string Reason)
{
    public const string PlottedOnly =
        "The paper plots these values and prints none, so the test is of what its text says about them.";

    public string Basis => IsNumber ? "number" : "trend";

    /// <summary>Whether our own sampling could account for a miss, so that other random draws might pass.</summary>
    public bool IsWithinNoise { get; init; }

    public string VerdictText => NameOf(Verdict);

    public static string NameOf(Verdict verdict) => verdict == Verdict.Fails ? "FAILS" : $"{verdict}".ToLowerInvariant();

    public static Claim Exact(string what, double published, double ours) =>
        Number(what, Words.Number(published), Words.Number(ours), "exact", published == ours, "Counts leave no room for chance.");

    public static Claim Number(string what, string published, string ours, string tolerance, bool holds, string reason) =>
        new(what, IsNumber: true, published, ours, tolerance, holds ? Verdict.Matches : Verdict.Differs, reason);

    public static Claim Trend(string what, string published, string ours, string test, bool holds, string reason) =>
        Number(what, published, ours, test, holds, reason) with { IsNumber = false };

    public static Claim Near(string what, double published, Sample ours, double tolerance, string reason)
    {
        var miss = Math.Abs(ours.Mean - published) - tolerance;
        var claim = Number(what, Sample.Show(published), $"{ours}", $"±{Sample.Show(tolerance, 2)}", miss <= 0, reason);
        return claim with { IsWithinNoise = miss <= ours.Noise };
    }

    /// <summary>A bound that the paper says a quantity keeps, or that it says it exceeds.</summary>
    public static Claim Bound(string what, double bound, bool isKept, Sample ours, string reason)
    {
        var text = $"{(isKept ? "at most" : "over")} {Sample.Show(bound)}";
        var claim = Number(what, text, $"{ours}", text, isKept ? ours.Mean <= bound : ours.Mean > bound, reason);
        return claim with { IsWithinNoise = Math.Abs(ours.Mean - bound) <= ours.Noise };
    }

    /// <summary>An expected value that the paper derives, so that only our own sampling can set the two apart.</summary>
    public static Claim Expected(string what, double published, Sample ours) => Number(
        what, Sample.Show(published, 4), ours.ToString(), ours.Noise == 0 ? "exact" : $"±{Sample.Show(ours.Noise, 2)}",
        ours.Admits(published),
        "The paper's value is taken as exact, so the tolerance is our 99.9% interval.");

    /// <summary>Each value must be beyond the one before it, in the direction given.</summary>
    public static Claim Steady(string what, string published, bool rises, IReadOnlyList<Sample> ours)
    {
        var holds = ours.Zip(ours.Skip(1), (one, next) => next.Mean - one.Mean).All(change => rises ? change > 0 : change < 0);
        var test = rises ? "rises at each step" : "falls at each step";
        return Trend(what, published, $"{ours[0]} to {ours[^1]}", test, holds, PlottedOnly);
    }

    /// <summary>The same claim, for which the paper gives words and no number.</summary>
    public Claim Saying(string published) => this with { Published = published, IsNumber = false };

    /// <summary>The same claim under a setting that was chosen to bring it near the paper. A match then proves less.</summary>
    public Claim Fitted(string choice) =>
        this with { Verdict = Verdict == Verdict.Matches ? Verdict.Fitted : Verdict, Reason = $"{Reason} {choice}" };
}

/// <summary>A figure, table or equation of a paper, or a few that go together.</summary>
internal sealed record Exhibit(string Title, IReadOnlyList<Claim> Claims, params IReadOnlyList<Chart> Charts)
{
    /// <summary>The scenarios that were run for it.</summary>
    public IReadOnlyList<string> Scenarios { get; init; } = [];

    /// <summary>Misprints, other readings, and published values that there is nothing to compare with.</summary>
    public IReadOnlyList<string> Footnotes { get; init; } = [];

    /// <summary>The claims' reasons, each once.</summary>
    public List<string> Reasons => [.. Claims.Select(claim => claim.Reason).Distinct()];
}
