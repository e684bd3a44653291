using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Hocon;
using ActorReplicas.Scenarios;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Search.Stress;

/// <summary>Makes a failing scenario smaller, one cut at a time, for as long as it fails the same check.</summary>
internal sealed class Shrinker(ScenarioSources sources, string check, CancellationToken cancellation)
{
    // Counted in runs and in messages, not in seconds, so that the result is the same on every machine.
    private const int MaxRuns = 6000;
    private const double MaxMessages = 20_000_000;

    // A smaller workload draws other random numbers, so a cut gets a few seeds to fail with.
    private const int SeedsForEachCut = 6;

    private int _runs;
    private double _messages;
    private int _steps;
    private bool _isStopped;

    /// <summary>Told the size of the smallest failure so far after each run. It returns false to stop there.</summary>
    public Func<int, bool>? GoesOn { get; init; }

    private bool IsSpent => _runs >= MaxRuns || _messages >= MaxMessages || _isStopped;

    public JObject Shrink(JObject candidate)
    {
        _steps = candidate.Steps().Count;
        var seed = (long?)candidate["seed"];
        var pinned = ScenarioJson.Read(candidate, sources).Kind.PinnedKeys.ToList();
        candidate = Reduce(candidate, Simplifications.OfWorkload);

        for (var before = default(JObject); candidate != before && !IsSpent;)
        {
            before = candidate;

            // A retelling that does not fail may do so once the faults that it cannot spell out are gone.
            if (candidate["workload"] is not null && AsScript(candidate) is { } scripted && Failure(scripted) is not null)
                candidate = scripted;
            for (var size = Math.Max(1, candidate.Steps().Count / 2); size > 0; size /= 2)
                candidate = WithoutRuns(candidate, size);
            candidate = new Func<JObject, IEnumerable<Func<JObject>>>[]
            {
                scenario => Simplifications.OfSettings(scenario, pinned), Simplifications.OfWorkload, Simplifications.OfReplicas,
                    Simplifications.OfStepDetails, Simplifications.OfStepPairs,
            }.Aggregate(candidate, Reduce);
        }

        return WithSeedIfItFails(Reduce(candidate, Simplifications.OfNames), seed);
    }

    public Violation? Failure(JObject candidate, RunOptions? options = null)
    {
        Scenario scenario;
        try
        {
            scenario = ScenarioJson.Read(candidate, sources);
        }
        catch (InputException)
        {
            return null; // The cut took something that the rest needs, such as the backup of a restore.
        }

        var result = Emulation.Run(scenario, scenario.Seed, options, cancellation);
        _runs++;
        _isStopped |= GoesOn?.Invoke(_steps) == false;
        _messages += result.Metrics[Metric.DataMessages] + result.Metrics[Metric.OverheadMessages];
        return result.Violations.FirstOrDefault(violation => violation.Check == check);
    }

    /// <summary>A cut may have needed another seed, which later cuts made needless. One failure should have one seed.</summary>
    private JObject WithSeedIfItFails(JObject shrunk, long? seed)
    {
        if (seed is null || (long?)shrunk["seed"] == seed)
            return shrunk;
        var reseeded = shrunk.Copy();
        reseeded["seed"] = seed;
        return Failure(reseeded) is null ? shrunk : reseeded;
    }

    private JObject? AsScript(JObject candidate)
    {
        var recorder = new TraceList();
        var scenario = ScenarioJson.Read(candidate, sources);
        return scenario.Kind.KeyedWrite("x", 0, null) is not null && _messages < MaxMessages / 2
            && Failure(candidate, new RunOptions { Trace = recorder }) is not null
            ? Transcriber.ToScript(candidate, scenario, recorder.Events)
            : null;
    }

    /// <summary>Tries leaving out each run of this many steps, last first, since later steps depend on earlier ones.</summary>
    private JObject WithoutRuns(JObject candidate, int size)
    {
        for (var end = candidate.Steps().Count; end > 0 && !IsSpent; end -= size)
            candidate = StillFailing(Simplifications.Without(candidate, Enumerable.Range(end - size, size))) ?? candidate;
        return candidate;
    }

    /// <summary>After a cut succeeds the list is made anew, and the walk goes on from the same place in it.</summary>
    private JObject Reduce(JObject candidate, Func<JObject, IEnumerable<Func<JObject>>> cuts)
    {
        var candidates = cuts(candidate).ToList();
        for (var next = 0; next < candidates.Count && !IsSpent;)
        {
            if (StillFailing(candidates[next]()) is { } smaller)
                (candidate, candidates) = (smaller, [.. cuts(smaller)]);
            else
                next++;
        }

        return candidate;
    }

    private JObject? StillFailing(JObject candidate)
    {
        var seed = (long?)candidate["seed"];
        var seeds = candidate["workload"] is null && candidate["faults"] is not { HasValues: true } ? 1 : SeedsForEachCut;
        for (var tried = 1; Failure(candidate) is null; tried++)
        {
            if (tried == seeds || _isStopped || seed is null)
                return null;
            candidate["seed"] = tried;
        }

        _steps = candidate.Steps().Count;
        return candidate;
    }
}
