using ActorReplicas.Hocon;

namespace ActorReplicas.Emulator;

/// <summary>A check or an expectation that failed.</summary>
public sealed record Violation
{
    internal Violation(string check, long seed, string message)
    {
        Check = check;
        Seed = seed;
        Message = message;
    }

    /// <summary>The check's name, such as <c>convergence</c> or <c>expect</c>.</summary>
    public string Check { get; }

    /// <summary>The seed of the run.</summary>
    public long Seed { get; }

    /// <summary>What went wrong: a sentence, perhaps followed by lines of detail.</summary>
    public string Message { get; }

    /// <summary>The virtual time at which it was seen. Null for an expectation on the means of whole runs.</summary>
    public TimeSpan? Time { get; internal init; }

    /// <summary>The replicas involved.</summary>
    public IReadOnlyList<string> Replicas { get; internal init; } = [];

    /// <summary>The item or write involved, if there is one.</summary>
    public string? Item { get; internal init; }

    /// <inheritdoc/>
    public override string ToString() =>
        FormattableString.Invariant($"{Check} (seed {Seed}{(Time is { } time ? $", at {Words.Clock(time)}" : "")}): {Message}");
}
