using System.Diagnostics;
using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Hocon;
using ActorReplicas.Scenarios;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Search.Stress;

/// <summary>A violated check, with the smallest scenario found that violates it.</summary>
/// <param name="Violation">As the shrunk scenario reports it.</param>
/// <param name="Seed">The seed that it was shrunk from.</param>
/// <param name="Seeds">How many seeds failed this check first.</param>
/// <param name="Original">That seed's scenario.</param>
/// <param name="Shrunk">What is left of it.</param>
internal sealed record StressFailure(Violation Violation, long Seed, long Seeds, JObject Original, JObject Shrunk)
{
    public string Size => Shrunk["workload"] is null
        ? Words.Count(Shrunk.Steps().Count, "step")
            + $" (from {(Original["workload"] is null ? Original.Steps().Count : "a workload")})"
        : $"a smaller workload{(Violation.Seed == Seed ? "" : $", which needs seed {Violation.Seed} to fail")}";
}

/// <param name="Seeds">How many seeds ran.</param>
/// <param name="Repeated">How many of them ran twice.</param>
/// <param name="Reached">For each fault and rare path, the number of seeds that reached it.</param>
/// <param name="Failures">One for each check that failed.</param>
/// <param name="Notes">What a pass could otherwise hide.</param>
internal sealed record StressResult(
    long Seeds, long Repeated, Coverage Reached, IReadOnlyList<StressFailure> Failures, IReadOnlyList<string> Notes);

/// <summary>Searches seeds for failures, then shrinks one failure of each check.</summary>
internal sealed class StressTest(ScenarioFile file, StressExecutor execute, CancellationToken cancellation = default)
{
    // Shrinking can get stuck on a needless detour, so a few other seeds get their turn if the result is not short.
    private const int SeedsToShrink = 4;
    private const int ShortEnough = 7;

    /// <summary>Told the number of seeds done.</summary>
    public Action<long>? Progress { get; init; }

    /// <summary>Told, while a failure is shrunk, its check and how many steps are left.</summary>
    public Action<string, int>? Shrinking { get; init; }

    /// <summary>The real time that shrinking may take for each check. Without it, every machine gets one result.</summary>
    public TimeSpan? ShrinkLimit { get; init; }

    public StressResult Run(IEnumerable<long> seeds)
    {
        var count = 0L;
        var repeated = 0L;
        var reached = new Coverage();
        var scriptFailures = 0L;
        var firstScriptFailure = default(SeedResult);
        var failing = new OrderedDictionary<string, (long Count, List<Violation> Examples)>();
        foreach (var result in execute(file, seeds))
        {
            count = count + 1;
            repeated = repeated + (result.WasRepeated ? 1 : 0);
            foreach (var path in result.Reached)
                reached.Add(path);
            if (result.ScriptFailure is not null)
            {
                scriptFailures = scriptFailures + 1;
                firstScriptFailure = firstScriptFailure ?? result;
            }

            if (result.Violation is { } violation)
            {
                var (seen, examples) = failing.GetValueOrDefault(violation.Check, (0, []));
                failing[violation.Check] = (seen + 1, [.. examples.Append(violation).Take(SeedsToShrink)]);
            }

            Progress?.Invoke(count);
        }

        List<string> notes = [.. file.First.Notes];
        notes.AddRange(file.First.Kind.PathsNeededByStress
            .Where(needed => !reached.ContainsKey(needed.Path))
            .Select(needed => needed.Note));
        if (firstScriptFailure is { } first)
        {
            notes.Add($"A write or the resolver failed in {Words.Number(scriptFailures)} of {Words.Count(count, "seed")}. "
                + $"In seed {first.Seed}: {first.ScriptFailure}");
        }

        if (file.First.Expectations.Count > 0 || ScenarioJson.Of(file, 0).Steps().Any(step => step.Does("expect")))
            notes.Add("The scenario's expectations were not checked, since they describe a run without these faults.");
        var failures = failing.Values.Select(check => Smallest(check.Examples, check.Count, notes));
        return new StressResult(count, repeated, reached, [.. failures.DistinctBy(failure => failure.Violation.Check)], notes);
    }

    /// <summary>Roughly, how much there is for a reader to understand.</summary>
    private static int Weight(JObject candidate) => candidate.Steps().Count
        + (candidate["conflicts"] is null ? 0 : 4) + (candidate["faults"] is null ? 0 : 100)
        + (candidate["workload"] is null ? 0 : 1000);

    private StressFailure Smallest(List<Violation> examples, long count, List<string> notes)
    {
        var clock = Stopwatch.StartNew();
        StressFailure? best = null;
        foreach (var example in examples)
        {
            var failure = Shrink(example, count, clock);
            if (best is null || (failure.Violation.Check == example.Check && Weight(failure.Shrunk) < Weight(best.Shrunk)))
                best = failure;
            if (Weight(best.Shrunk) <= ShortEnough || best.Shrunk["workload"] is not null || clock.Elapsed > ShrinkLimit)
                break;
        }

        if (clock.Elapsed > ShrinkLimit)
        {
            notes.Add(
                $"Shrinking {examples[0].Check} stopped at its time limit, so a shorter failure may exist. Raise --shrink-for.");
        }

        return best!;
    }

    private StressFailure Shrink(Violation example, long count, Stopwatch clock)
    {
        var original = new SeedTrial(file).ScenarioFor(example.Seed);
        if (example.Check == Repetition.Determinism)
            return new StressFailure(example, example.Seed, count, original, original);

        var shrinker = new Shrinker(file.Sources, example.Check, cancellation)
        {
            GoesOn = steps =>
            {
                Shrinking?.Invoke(example.Check, steps);
                return !(clock.Elapsed > ShrinkLimit);
            },
        };
        var shrunk = shrinker.Shrink(original);
        return new StressFailure(Confirmed(shrunk, example), example.Seed, count, original, shrunk);
    }

    private Violation Confirmed(JObject shrunk, Violation example)
    {
        var scenario = ScenarioJson.Read(shrunk, file.Sources);
        var result = Emulation.Run(scenario, scenario.Seed, cancellation: cancellation);
        List<Violation> same =
            [.. result.Violations.Where(violation => violation.Check == example.Check).DefaultIfEmpty(example)];
        return Repetition.Confirmed(scenario, result with { Violations = same }, cancellation).Violations[0];
    }
}
