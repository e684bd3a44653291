namespace ActorReplicas.Stepping;

/// <summary>A simulation failed or could not stay deterministic. The message gives the seed and the last steps.</summary>
public sealed class SimulationException : Exception
{
    internal SimulationException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }

    /// <summary>The seed that replays the failure, if the simulation had one.</summary>
    public long? Seed { get; internal init; }
}
