namespace ActorReplicas.Emulator;

/// <summary>The names of the metrics that every protocol has, and of those that item protocols add.</summary>
internal static class Metric
{
    public const string Replicas = "replicas";
    public const string Links = "links";
    public const string Groups = "groups";
    public const string Updates = "updates";
    public const string Syncs = "syncs";
    public const string Rounds = "rounds";
    public const string DataMessages = "data-messages";
    public const string OverheadMessages = "overhead-messages";
    public const string ControlMessages = "control-messages";
    public const string LostMessages = "lost-messages";
    public const string OverheadPerRound = "overhead-per-round";
    public const string DataPerUpdate = "data-per-update";
    public const string Conflicts = "conflicts";
    public const string IdenticalConflicts = "identical-conflicts";
    public const string ConflictRate = "conflict-rate";
    public const string IdenticalConflictRate = "identical-conflict-rate";
    public const string ModelError = "model-error";
    public const string ConvergenceRounds = "convergence-rounds";
    public const string ResolutionRounds = "resolution-rounds";
    public const string ConvergenceSeconds = "convergence-seconds";
    public const string UnconvergedUpdates = "unconverged-updates";
    public const string Staleness = "staleness";
    public const string MetadataSent = "metadata-sent";
    public const string MetadataStored = "metadata-stored";
    public const string StoredBytes = "stored-bytes";
    public const string BytesSent = "bytes-sent";
    public const string DataBytes = "data-bytes";
    public const string DelayP50 = "delay-p50";
    public const string DelayP95 = "delay-p95";
    public const string DelayP99 = "delay-p99";

    /// <summary>Only groups have it. For the whole run it would be the bytes sent.</summary>
    public const string BytesReceived = "bytes-received";

    /// <summary>In the order that results show them. A kind's own metrics follow.</summary>
    public static IReadOnlyList<string> Common { get; } =
    [
        Replicas, Links, Groups, Updates, Syncs, Rounds, DataMessages, OverheadMessages, ControlMessages, LostMessages,
        OverheadPerRound, DataPerUpdate, Conflicts, IdenticalConflicts, ConflictRate, IdenticalConflictRate, ModelError,
        ConvergenceRounds, ResolutionRounds, ConvergenceSeconds, UnconvergedUpdates, Staleness, MetadataSent, MetadataStored,
        DelayP50, DelayP95, DelayP99, BytesSent, DataBytes, StoredBytes,
    ];

    public static IReadOnlyList<string> Delays { get; } = [DelayP50, DelayP95, DelayP99];

    /// <summary>Those that are also measured for each group of replicas.</summary>
    public static IReadOnlyList<string> ByGroup { get; } = [Conflicts, .. Delays, BytesSent, BytesReceived];

    /// <summary>The name under which a run has a metric for one group alone.</summary>
    public static string OfGroup(string group, string metric) => $"{group}.{metric}";

    public static bool IsTime(string metric) => metric.EndsWith("-seconds", StringComparison.Ordinal) || Delays.Contains(metric);

    public static bool IsSize(string metric) => metric is BytesSent or BytesReceived or DataBytes or StoredBytes;
}

/// <summary>The metrics of one run. One that the run did not define, such as a mean of nothing, is absent.</summary>
internal sealed class Metrics : Dictionary<string, double>
{
    public void Add(IReadOnlyDictionary<string, double> others)
    {
        foreach (var (name, value) in others)
            this[name] = value;
    }

    public void SetRatio(string name, double numerator, double denominator)
    {
        if (denominator > 0)
            this[name] = numerator / denominator;
    }

    /// <summary>Adds the metrics that follow from the counts.</summary>
    public Metrics WithRates()
    {
        var events = this[Metric.Updates] + this[Metric.Syncs];
        SetRatio(Metric.OverheadPerRound, this[Metric.OverheadMessages], this.GetValueOrDefault(Metric.Rounds));
        SetRatio(Metric.DataPerUpdate, this[Metric.DataMessages], this[Metric.Updates]);
        if (TryGetValue(Metric.Conflicts, out var conflicts))
            SetRatio(Metric.ConflictRate, conflicts, events);
        if (TryGetValue(Metric.IdenticalConflicts, out var identical))
            SetRatio(Metric.IdenticalConflictRate, identical, events);
        return this;
    }
}
