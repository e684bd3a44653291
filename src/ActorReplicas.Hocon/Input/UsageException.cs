namespace ActorReplicas.Hocon;

/// <summary>A mistake on the command line, where there is no file and line to point at.</summary>
internal sealed class UsageException(string message) : Exception(message)
{
    /// <summary>Lines for the user to copy, shown under the message.</summary>
    public IReadOnlyList<string> Example { get; init; } = [];
}
