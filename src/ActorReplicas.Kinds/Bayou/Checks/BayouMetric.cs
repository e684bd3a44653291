using ActorReplicas.Bayou;

namespace ActorReplicas.Kinds.Bayou.Checks;

/// <summary>The names of the metrics that Bayou adds.</summary>
internal static class BayouMetric
{
    public const string Commits = "commits";
    public const string Merges = "merges";
    public const string Rollbacks = "rollbacks";
    public const string CommitSeconds = "commit-seconds";
    public const string ChangedOutcomes = "changed-outcomes";
    public const string FailedWrites = "failed-writes";
    public const string RejectedWrites = "rejected-writes";
    public const string Checkpoints = "checkpoints";
    public const string Refusals = "refusals";
    public const string DeniedSessions = "denied-sessions";
    public const string LogWrites = "log-writes";

    /// <summary>Those that the observer counts.</summary>
    public static IReadOnlyList<string> Counted { get; } =
    [
        Commits, Merges, Rollbacks, CommitSeconds, ChangedOutcomes, FailedWrites, RejectedWrites, Checkpoints, Refusals,
        DeniedSessions, .. Client.GuaranteeNames.Select(named => Anomalies(named.Name)),
    ];

    /// <summary>In the order that results show them.</summary>
    public static IReadOnlyList<string> All { get; } = [LogWrites, .. Counted];

    public static string Anomalies(string guarantee) => $"{guarantee}-anomalies";
}
