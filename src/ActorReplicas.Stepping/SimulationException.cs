namespace ActorReplicas.Stepping;

/// <summary>A simulation failed or could not stay deterministic. The message gives the seed and the last steps.</summary>
public sealed class SimulationException : Exception
{
    internal SimulationException(string message, Exception? cause = null)
        : base(message, cause) => Reason = message;

    /// <summary>The seed that replays the failure, if the simulation had one.</summary>
    public long? Seed { get; internal init; }

    /// <summary>What <see cref="ScheduleSearch.Replay"/> takes to replay the failure, if a search found it.</summary>
    public string? Schedule { get; internal init; }

    /// <summary>
    /// The messages delivered before the failure, oldest first: at most the last 1,000 after a search, and otherwise 30.
    /// The traffic of journals and snapshot stores is left out.
    /// </summary>
    public IReadOnlyList<Delivery> Deliveries => [.. Steps.Where(step => step.Fault is null).Select(step => step.Delivery)];

    /// <summary>The message without the seed and the steps.</summary>
    internal string Reason { get; init; }

    internal IReadOnlyList<TranscriptLine> Steps { get; init; } = [];
}
