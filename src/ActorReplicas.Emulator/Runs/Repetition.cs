using ActorReplicas.Emulator.Driving;

namespace ActorReplicas.Emulator.Runs;

/// <summary>Runs a seed again, to be sure that what it showed follows from the seed.</summary>
internal static class Repetition
{
    public const string Determinism = "determinism";

    /// <summary>The result if it needs no confirming or a fresh start fails the same way, and otherwise what differed.</summary>
    public static RunResult Confirmed(Scenario scenario, RunResult result, CancellationToken cancellation)
    {
        if (result.Violations is not [var first, ..] || scenario.Kind.Afresh is not { } afresh)
            return result;

        var again = Emulation.Run(scenario with { Kind = afresh }, result.Seed, cancellation: cancellation);
        if (again.Violations.Any(violation => violation.Check == first.Check))
            return result;
        var difference = Difference(result, again, $"This seed failed {first.Check}, but not in a fresh process.");
        return result with { Violations = [difference] };
    }

    public static Violation Difference(RunResult first, RunResult second, string how)
    {
        const int Shown = 300;

        // Requests and replies take turns, and equal replies lead to equal requests.
        var line = first.Exchanges.Zip(second.Exchanges).TakeWhile(pair => pair.First == pair.Second).Count();
        if (line == 0 || line >= Math.Min(first.Exchanges.Count, second.Exchanges.Count))
        {
            return new Violation(
                Determinism, first.Seed, $"{how} The protocol or its resolver depends on something outside the run.");
        }

        var start = Math.Max(0, first.Exchanges[line].AsSpan().CommonPrefixLength(second.Exchanges[line]) - (Shown / 2));
        return new Violation(
            Determinism, first.Seed,
            $"{how} The adapter is not deterministic: pin its clock, its randomness and its ids, and forget everything at reset. "
                + $"The first difference is in its reply to request {(line / 2) + 1}."
                + $"\nrequest: {Clip(first.Exchanges[line - 1], 0)}\nonce:    {Clip(first.Exchanges[line], start)}"
                + $"\nthen:    {Clip(second.Exchanges[line], start)}");

        static string Clip(string text, int from) =>
            (from > 0 ? "..." : "") + (text.Length - from > Shown ? $"{text.AsSpan(from, Shown)}..." : text[from..]);
    }
}
