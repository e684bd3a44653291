using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Scenarios;
using ActorReplicas.Search.Stress;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Search.Explore;

/// <summary>The bounds of a search.</summary>
/// <param name="MaxStates">It stops, incomplete, once it has seen this many states.</param>
/// <param name="MaxLosses">The most messages that one schedule may lose, or null for any number.</param>
internal sealed record SearchBounds(int MaxStates, int? MaxLosses)
{
    public const int DefaultStates = 200_000;
    public const int MostStates = 20_000_000;

    /// <summary>See <see cref="SleepSets"/>. Only a test of them turns them off.</summary>
    public bool SkipsIndependentOrders { get; init; } = true;
}

/// <param name="States">The distinct states visited.</param>
/// <param name="Transitions">The moves tried, those that led to a state already seen included.</param>
/// <param name="IsComplete">Whether every schedule was tried.</param>
/// <param name="Failure">A shortest failing schedule, as a scenario.</param>
internal sealed record SearchResult(
    int States, long Transitions, bool IsComplete, (Violation Violation, JObject Scenario)? Failure)
{
    /// <summary>What in the file the search left out.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];
}

/// <summary>
/// Tries every order and loss of a script's messages, breadth first, so that the first failure found is a shortest one.
/// Actors cannot be copied, so each state is reached by playing its schedule from the start on real ones.
/// </summary>
internal sealed class Explorer(ScenarioFile file, SearchBounds bounds, int jobs, CancellationToken cancellation = default)
{
    private readonly HashSet<string> _reached = [];
    private string? _scriptFailure;

    /// <summary>Told the number of states seen.</summary>
    public Action<int>? Progress { get; init; }

    public SearchResult Run()
    {
        var searched = SearchScript.Of(file, keepsExpectations: bounds.MaxLosses == 0);
        var result = Search(searched);
        var unreached = file.First.Kind.NeededPaths.Where(needed => result.Failure is null && !_reached.Contains(needed.Path));
        return result with { Notes = [.. Omissions(), .. unreached.Select(needed => needed.Note)] };
    }

    private IEnumerable<string> Omissions()
    {
        foreach (var note in file.First.Notes)
            yield return note;
        if (_scriptFailure is not null)
            yield return $"In at least one schedule: {_scriptFailure}";

        if (bounds.MaxLosses != 0 && ScenarioJson.Of(file, 0).Steps().Any(step => step.Does("expect")))
            yield return "The script's expect steps were not checked, since a loss would fail them. --max-losses 0 checks them.";
        if (file.First.Expectations.Count > 0)
            yield return "The expect section was not checked: it is about the means of runs.";
        if (file.First.HasRandomFaults)
            yield return "The random faults were left out.";
    }

    private SearchResult Search(SearchScript searched)
    {
        var seen = new SleepSets(bounds.SkipsIndependentOrders);
        var transitions = 0L;
        for (IEnumerable<Schedule> level = [Schedule.Empty]; ;)
        {
            List<Schedule> next = [];
            foreach (var (schedule, state) in InOrder.Map(
                level, schedule => (schedule, ScheduleVisitor.Visit(searched, schedule, bounds, cancellation)), jobs))
            {
                transitions += schedule.Parent is null ? 0 : 1;
                _scriptFailure ??= state.ScriptFailure;
                _reached.UnionWith(state.Reached);
                if (state.Violation is { } violation)
                    return new SearchResult(
                        seen.StateCount + 1, transitions, IsComplete: false, Retell(searched, schedule, violation));
                if (seen.StateCount == bounds.MaxStates && !seen.HasSeen(state.Fingerprint))
                    return new SearchResult(seen.StateCount, transitions, IsComplete: false, null);
                next.AddRange(seen.Expand(schedule, state));
                Progress?.Invoke(seen.StateCount);
            }

            if (next.Count == 0)
                return new SearchResult(seen.StateCount, transitions, IsComplete: true, null);
            level = next;
        }
    }

    /// <summary>
    /// The search pins every step to a time, so that equal states look equal. Most failures read better without.
    /// </summary>
    private (Violation, JObject) Retell(SearchScript searched, Schedule schedule, Violation violation)
    {
        var timed = searched.Json.Copy();
        timed["script"] = new JArray(schedule.Moves().Select(move => move.Json));
        var untimed = timed.Copy();
        foreach (var step in untimed.Steps().OfType<JObject>())
            step.Remove("time");
        return new Shrinker(file.Sources, violation.Check, cancellation).Failure(untimed) is { } same
            ? (same, untimed)
            : (violation, timed);
    }
}
