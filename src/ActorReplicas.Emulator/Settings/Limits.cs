namespace ActorReplicas.Emulator.Settings;

/// <summary>The bounds on a scenario. docs/scenarios.md lists them.</summary>
internal static class Limits
{
    public const int Replicas = 100_000;
    public const int Groups = 100;
    public const int Links = 2_000_000;
    public const long ValueBytes = 1_000_000_000_000;
    public const int Runs = 1_000_000;
    public const int SweepPoints = 10_000;
    public const int RunsInAll = 10_000_000;
    public const int Steps = 100_000;
    public const int Rounds = 10_000_000;
    public const int UpdatesPerRound = 1_000_000;
    public const int Events = 1_000_000_000;
    public const int Items = 10_000_000;
    public const int Copies = 200_000_000;
    public const int Phases = 10_000;
    public const double Rate = 1e9;
    public const long Seed = 1L << 53;

    public static readonly TimeSpan RunLength = TimeSpan.FromDays(3_650_000);
}
