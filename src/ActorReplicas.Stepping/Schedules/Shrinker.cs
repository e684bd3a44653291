namespace ActorReplicas.Stepping.Schedules;

/// <summary>Looks for a schedule that fails in the same way with fewer steps, and then with fewer departures.</summary>
/// <param name="found">The failure.</param>
/// <param name="story">What happened in it.</param>
/// <param name="run">Runs the test again, with the same seed.</param>
internal sealed class Shrinker(Trial found, Story story, Func<Chooser, Trial> run)
{
    private const int MaxRuns = 2000;
    private const int MaxSteps = 2_000_000;

    private Trial _best = found;
    private Story _story = story;
    private int _runs;
    private long _steps;

    private bool IsSpent => _runs >= MaxRuns || _steps >= MaxSteps;

    public Trial Shrink()
    {
        for (Trial? before = null; !ReferenceEquals(before, _best);)
        {
            before = _best;
            ForEachStretch(() => _story.Strikes.Count, SpareFaults);
            ForEachStretch(() => _story.Length, PlayPlainly);
            ForEachStretch(() => _best.Schedule.Values.Count, CutDecisions);
        }

        return _best;
    }

    private static (long, int, int) CostOf(Trial trial) => (trial.Steps, trial.Schedule.Departures, trial.Schedule.Values.Count);

    /// <summary>The whole, then its halves, and so on down to single places.</summary>
    private void ForEachStretch(Func<int> length, Action<int, int> attempt)
    {
        for (var size = length(); size > 0; size /= 2)
        {
            for (var start = 0; start < length() && !IsSpent && _best.Schedule.Departures > 0; start += size)
                attempt(start, start + size);
        }
    }

    private void SpareFaults(int from, int to)
    {
        List<bool> fewer = [.. _story.Strikes.Select((strikes, index) => strikes && (index < from || index >= to))];
        if (!fewer.SequenceEqual(_story.Strikes))
            Try(new Retelling(_story, default, fewer));
    }

    private void PlayPlainly(int from, int to) => Try(new Retelling(_story, (from, to), _story.Strikes));

    // Moves what comes later to the front, which finds the same race in an earlier round.
    private void CutDecisions(int from, int to)
    {
        var values = _best.Schedule.Values;
        Try(new ScheduleChooser(new Schedule(_best.Schedule.Seed, values.Take(from).Concat(values.Skip(to)))));
    }

    private void Try(Chooser chooser)
    {
        var told = new Story(chooser);
        var trial = run(told);
        _runs++;
        _steps += told.Length;
        if (!trial.FailsLike(_best) || CostOf(trial).CompareTo(CostOf(_best)) >= 0)
            return;
        _best = trial;
        _story = told;
    }
}
