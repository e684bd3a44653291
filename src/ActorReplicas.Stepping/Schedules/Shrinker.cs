namespace ActorReplicas.Stepping.Schedules;

/// <summary>Looks for a schedule that fails in the same way with fewer steps, and then with fewer departures.</summary>
internal sealed class Shrinker(Trial found, Func<Schedule, Trial> follow)
{
    public const int MaxRuns = 2000;
    public const int MaxSteps = 2_000_000;

    private readonly HashSet<string> _tried = [];
    private Trial _best = found;
    private long _steps;

    private IReadOnlyList<int> Values => _best.Schedule.Values;

    private bool IsSpent => _tried.Count >= MaxRuns || _steps >= MaxSteps;

    public Trial Shrink()
    {
        for (Trial? before = null; !ReferenceEquals(before, _best);)
        {
            before = _best;
            for (var size = Values.Count; size > 0; size /= 2)
                ClearOrCut(size);
            Lower();
            ClearAndShift();
        }

        return _best;
    }

    private static (long, int, int, int) CostOf(Trial trial) =>
        (trial.Steps, trial.Schedule.Departures, trial.Schedule.Values.Count, trial.Schedule.Values.Sum());

    private void ClearOrCut(int size)
    {
        for (var start = 0; start < Values.Count && !IsSpent; start += size)
        {
            if (!Try([.. Values.Take(start), .. new int[size], .. Values.Skip(start + size)]))
                Try([.. Values.Take(start), .. Values.Skip(start + size)]);
        }
    }

    private void Lower()
    {
        for (var index = 0; index < Values.Count && !IsSpent; index++)
        {
            if (Values[index] > 1)
                Try([.. Values.Take(index), Values[index] - 1, .. Values.Skip(index + 1)]);
        }
    }

    /// <summary>Without one departure the decisions after it come sooner or later, so the rest must shift to stay in place.</summary>
    private void ClearAndShift()
    {
        for (var index = 0; index < Values.Count && !IsSpent; index++)
        {
            for (var shift = 1; shift <= 4 && Values.ElementAtOrDefault(index) != 0; shift++)
            {
                if (!Try([.. Values.Take(index), .. Values.Skip(index + 1 + shift)]))
                    Try([.. Values.Take(index), .. new int[1 + shift], .. Values.Skip(index + 1)]);
            }
        }
    }

    private bool Try(int[] values)
    {
        var schedule = new Schedule(_best.Schedule.Seed, values);
        if (IsSpent || !_tried.Add(schedule.ToString()))
            return false;
        var trial = follow(schedule);
        _steps += trial.Steps;
        if (!trial.FailsLike(_best) || CostOf(trial).CompareTo(CostOf(_best)) >= 0)
            return false;
        _best = trial;
        return true;
    }
}
