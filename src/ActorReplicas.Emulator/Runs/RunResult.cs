namespace ActorReplicas.Emulator.Runs;

/// <summary>The outcome of one scenario with one seed.</summary>
internal sealed record RunResult(
    long Seed, Metrics Metrics, IReadOnlyList<Violation> Violations, IReadOnlyList<string> Notes, ulong Digest,
    Coverage Coverage)
{
    /// <summary>The first of the notes that tell of a failed write or resolver.</summary>
    public string? ScriptFailure { get; init; }
}
