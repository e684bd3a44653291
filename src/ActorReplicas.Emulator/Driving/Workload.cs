namespace ActorReplicas.Emulator.Driving;

/// <summary>
/// Generates updates and syncs. Its random streams are its own, so neither faults nor the protocol change its schedule.
/// </summary>
internal abstract record Workload(UpdateSettings Updates)
{
    /// <summary>Often enough that the observer's history stays short, and seldom enough to cost nothing.</summary>
    protected const int EventsBetweenTidyings = 128;

    /// <summary>Whether a replica syncs with the neighbour that it has gone longest without, and not with a random one.</summary>
    public bool PrefersUnseen { get; init; }

    public abstract Task Play(Driver driver);
}
