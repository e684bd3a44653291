using ActorReplicas.Emulator;

namespace ActorReplicas.TestKit;

/// <summary>
/// A check failed, or a cluster did not do what a test waited for. The message has the seed and the last steps.
/// </summary>
public sealed class ClusterException : Exception
{
    internal ClusterException(string message, IReadOnlyList<Violation> violations)
        : base(message) => Violations = violations;

    /// <summary>The violations behind it, if any.</summary>
    public IReadOnlyList<Violation> Violations { get; }
}
