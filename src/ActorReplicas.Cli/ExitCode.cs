namespace ActorReplicas.Cli;

internal static class ExitCode
{
    public const int Held = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int Environment = 3;
    public const int Interrupted = 130;
}

/// <summary>A mistake on the command line, where there is no file and line to point at.</summary>
internal sealed class UsageException(string message) : Exception(message);
