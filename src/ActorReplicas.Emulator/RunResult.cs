namespace ActorReplicas.Emulator;

/// <summary>The outcome of one scenario with one seed.</summary>
internal sealed record RunResult(
    long Seed, IReadOnlyDictionary<string, double> Metrics, IReadOnlyList<Violation> Violations, IReadOnlyList<string> Notes,
    ulong Digest, IReadOnlyDictionary<string, long> Coverage)
{
    /// <summary>The first of the notes that tell of a failed write or resolver.</summary>
    public string? ScriptFailure { get; init; }

    /// <summary>What the run exchanged with a program outside it, if there was one.</summary>
    public IReadOnlyList<string> Exchanges { get; init; } = [];
}
