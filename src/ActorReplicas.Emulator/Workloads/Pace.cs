using ActorReplicas.Stepping;

namespace ActorReplicas.Emulator.Workloads;

/// <summary>A stretch of time with its own rates, each an average for one replica.</summary>
internal sealed record Phase(TimeSpan Duration, double UpdatesPerHour, double SyncsPerHour);

/// <summary>How often some replicas update and sync.</summary>
/// <param name="Replicas">Those replicas.</param>
/// <param name="Phases">Their rates, which repeat until the run ends.</param>
/// <param name="SyncInterval">If set, each also syncs this often, from a random moment on.</param>
internal sealed record Pace(IReadOnlyList<int> Replicas, IReadOnlyList<Phase> Phases, TimeSpan? SyncInterval)
{
    /// <summary>About how many of them there are in a run this long.</summary>
    public double Count(Func<Phase, double> perHour, TimeSpan duration) =>
        Phases.Sum(phase => perHour(phase) * phase.Duration.TotalHours) * Cycles(duration) * Replicas.Count;

    /// <summary>Syncs by the interval, and changes of phase, since many short phases take as long to walk through.</summary>
    public double OtherEvents(TimeSpan duration) =>
        (SyncInterval is { } interval ? duration / interval * Replicas.Count : 0) + (Cycles(duration) * Phases.Count);

    /// <summary>
    /// A Poisson process whose rate follows the phases. It has no memory, so a wait can be redrawn at each phase's end.
    /// </summary>
    public IEnumerable<TimeSpan> Arrivals(Func<Phase, double> perHour, TimeSpan duration, SeededRandom random)
    {
        for (var (phaseStart, index) = (TimeSpan.Zero, 0); phaseStart < duration; index = (index + 1) % Phases.Count)
        {
            var phase = Phases[index];
            var rate = perHour(phase) * Replicas.Count;
            for (var hours = random.Exponential() / rate; hours < phase.Duration.TotalHours; hours += random.Exponential() / rate)
                yield return phaseStart + TimeSpan.FromHours(hours);
            phaseStart += phase.Duration;
        }
    }

    public IEnumerable<(TimeSpan Time, int Replica)> Ticks(TimeSpan duration, SeededRandom random)
    {
        if (SyncInterval is not { } interval)
            yield break;

        var offsets = Replicas.Select(replica => (Time: new TimeSpan(random.Below(interval.Ticks)), Replica: replica)).Order()
            .ToList();
        for (var cycle = TimeSpan.Zero; cycle < duration; cycle += interval)
        {
            foreach (var (offset, replica) in offsets)
                yield return (cycle + offset, replica);
        }
    }

    private double Cycles(TimeSpan duration) =>
        Phases.Sum(phase => phase.Duration.TotalHours) is > 0 and var cycle ? duration.TotalHours / cycle : 0;
}
