using ActorReplicas.Emulator.Actors;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Scenarios;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Hocon;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Stress;

/// <summary>Makes a failing scenario smaller, one cut at a time, for as long as it fails the same check.</summary>
internal sealed class Shrinker(Surroundings surroundings, string check, CancellationToken cancellation)
{
    // Counted in runs and in messages, not in seconds, so that the result is the same on every machine.
    private const int MaxRuns = 6000;
    private const double MaxMessages = 20_000_000;

    // A smaller workload draws other random numbers, so a cut gets a few seeds to fail with.
    private const int SeedsForEachCut = 6;

    private int _runs;
    private double _messages;

    private bool IsSpent => _runs >= MaxRuns || _messages >= MaxMessages;

    public JObject Shrink(JObject draft)
    {
        draft = Reduce(draft, Cuts.OfWorkload);
        if (draft["workload"] is not null && AsScript(draft) is { } scripted && Failure(scripted) is not null)
            draft = scripted;

        for (var before = default(JObject); draft != before && !IsSpent;)
        {
            before = draft;
            for (var size = Math.Max(1, draft.Steps().Count / 2); size > 0; size /= 2)
                draft = WithoutRuns(draft, size);
            draft = new[] { Cuts.OfSettings, Cuts.OfWorkload, Cuts.OfReplicas, Cuts.OfStepDetails, Cuts.OfStepPairs }.Aggregate(
                draft, Reduce);
        }

        return Reduce(draft, Cuts.OfNames);
    }

    public Violation? Failure(JObject draft, RunOptions? options = null)
    {
        Scenario scenario;
        try
        {
            scenario = Draft.Read(draft, surroundings);
        }
        catch (InputException)
        {
            return null; // The cut took something that the rest needs, such as the backup of a restore.
        }

        var result = Emulation.Run(scenario, scenario.Seed, options, cancellation);
        _runs++;
        _messages += result.Metrics[Metric.DataMessages] + result.Metrics[Metric.OverheadMessages];
        return result.Violations.FirstOrDefault(violation => violation.Check == check);
    }

    private JObject? AsScript(JObject draft)
    {
        var recorder = new TraceList();
        var scenario = Draft.Read(draft, surroundings);
        return scenario.Family is Families.ItemFamily && _messages < MaxMessages / 2
            && Failure(draft, new RunOptions { Trace = recorder }) is not null
            ? Transcriber.ToScript(draft, scenario.Roster, recorder.Events)
            : null;
    }

    /// <summary>Tries leaving out each run of this many steps, last first, since later steps depend on earlier ones.</summary>
    private JObject WithoutRuns(JObject draft, int size)
    {
        for (var end = draft.Steps().Count; end > 0 && !IsSpent; end -= size)
            draft = StillFailing(Cuts.Without(draft, Enumerable.Range(end - size, size))) ?? draft;
        return draft;
    }

    /// <summary>After a cut succeeds the list is made anew, and the walk goes on from the same place in it.</summary>
    private JObject Reduce(JObject draft, Func<JObject, IEnumerable<Func<JObject>>> cuts)
    {
        var candidates = cuts(draft).ToList();
        for (var next = 0; next < candidates.Count && !IsSpent;)
        {
            if (StillFailing(candidates[next]()) is { } smaller)
                (draft, candidates) = (smaller, [.. cuts(smaller)]);
            else
                next++;
        }

        return draft;
    }

    private JObject? StillFailing(JObject candidate)
    {
        var (seed, seeds) = ((long?)candidate["seed"],
            candidate["workload"] is null && candidate["faults"] is not { HasValues: true } ? 1 : SeedsForEachCut);
        for (var tried = 1; Failure(candidate) is null; tried++)
        {
            if (tried == seeds || seed is null)
                return null;
            candidate["seed"] = tried;
        }

        return candidate;
    }
}
