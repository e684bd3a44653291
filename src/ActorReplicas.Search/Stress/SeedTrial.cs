using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Workloads;
using ActorReplicas.Scenarios;
using ActorReplicas.Stepping;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Search.Stress;

/// <summary>What one seed of a stress test came to.</summary>
/// <param name="Seed">The seed.</param>
/// <param name="Violation">Its first violation, if any. Later ones mostly follow from that.</param>
/// <param name="Reached">The faults that struck and the rare paths taken.</param>
/// <param name="WasRepeated">Whether it was run twice to confirm determinism.</param>
/// <param name="ScriptFailure">The first failure of a write or a resolver, if any.</param>
internal sealed record SeedResult(
    long Seed, Violation? Violation, IReadOnlyList<string> Reached, bool WasRepeated, string? ScriptFailure);

/// <summary>
/// Tries seeds somewhere, and gives their results in the order asked. The seeds may be endless: take them lazily.
/// </summary>
internal delegate IEnumerable<SeedResult> StressExecutor(ScenarioFile file, IEnumerable<long> seeds);

/// <summary>Turns a scenario file and a seed into one run of a stress test.</summary>
internal sealed class SeedTrial(ScenarioFile file)
{
    private const int RepeatEvery = 20;

    // Most files have one point, which every seed starts from. It is only ever copied.
    private readonly JObject _firstPoint = ScenarioJson.Of(file, 0);

    public static StressExecutor Locally(int jobs, CancellationToken cancellation = default) => (file, seeds) =>
    {
        var trial = new SeedTrial(file);
        return InOrder.Map(seeds, seed => trial.Run(seed, cancellation), jobs);
    };

    public SeedResult Run(long seed, CancellationToken cancellation = default)
    {
        var scenario = ScenarioJson.Read(ScenarioFor(seed), file.Sources);
        var result = Emulation.Run(scenario, seed, cancellation: cancellation);
        var isRepeated = Math.Abs(seed % RepeatEvery) == 1;
        var again = isRepeated ? Emulation.Run(scenario, seed, cancellation: cancellation) : result;
        var violation = again.Digest != result.Digest
            ? Repetition.Difference(result, again, "Two runs of this seed differed.")
            : result.Violations is [var first, ..] ? first : null;
        return new SeedResult(seed, violation, [.. result.Coverage.Keys], isRepeated, result.ScriptFailure);
    }

    /// <summary>The seeds take the points of a sweep in turn.</summary>
    public JObject ScenarioFor(long seed)
    {
        var point = (int)(Math.Abs(seed - 1) % file.PointCount);
        var scenario = file.ScenarioAt(point);
        var candidate = point == 0 ? _firstPoint.Copy() : ScenarioJson.Of(file, point);
        var own = scenario.Spared.Count > 0 ? candidate.Copy() : candidate;
        candidate.Remove("stress");
        AddTrouble(scenario, candidate, seed);
        Sparing.Apply(scenario, own, candidate);
        return candidate;
    }

    private static void AddTrouble(Scenario scenario, JObject candidate, long seed)
    {
        var random = new SeededRandom(seed, "stress");
        candidate["seed"] = seed;
        if (scenario is { Workload: null, Script.Count: 0 })
        {
            candidate["script"] = new ScriptInventor(scenario, candidate, random).Invent(new SeededRandom(seed, "wipes"));

            // Invented steps spell their faults out, which shrinks best. A few seeds add faults that strike by chance.
            if (random.Chance(0.2))
                FaultMix.AddMessageFaults(candidate, random);
            return;
        }

        // What a script expects holds for the run that it describes, and not under other faults.
        foreach (var step in candidate.Steps().Where(step => step.Does("expect")).ToList())
            step.Remove();
        FaultMix.AddMessageFaults(candidate, random);
        FaultMix.AddEpisodes(candidate, LengthOf(scenario), random);
    }

    private static TimeSpan LengthOf(Scenario scenario) => scenario.Workload switch
    {
        RoundsWorkload rounds => rounds.RoundLength * rounds.Rounds,
        EventsWorkload events => TimeSpan.FromSeconds(events.Events),
        TimedWorkload timed => timed.Duration,
        _ => TimeSpan.FromSeconds(scenario.Script.Count),
    };
}
