namespace ActorReplicas.Hocon;

/// <summary>The bounds on any one setting. docs/scenarios.md lists them.</summary>
internal static class SettingLimits
{
    public const int NameLength = 1000;
    public const int ListLength = 1_000_000;
    public const int ProblemsShown = 50;
    public static readonly TimeSpan Duration = TimeSpan.FromDays(36_500);
}
