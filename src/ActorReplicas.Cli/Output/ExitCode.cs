namespace ActorReplicas.Cli.Output;

internal static class ExitCode
{
    public const int Held = 0;
    public const int Failed = 1;
    public const int BadInput = 2;
    public const int Environment = 3;
    public const int Interrupted = 130;
}
