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

    /// <summary>In the order that results show them. A kind's own metrics follow.</summary>
    public static IReadOnlyList<string> Common { get; } =
    [
        Replicas, Links, Groups, Updates, Syncs, Rounds, DataMessages, OverheadMessages, ControlMessages, LostMessages,
        OverheadPerRound,
        DataPerUpdate, Conflicts, IdenticalConflicts, ConflictRate, IdenticalConflictRate, ModelError, ConvergenceRounds,
        ResolutionRounds, ConvergenceSeconds, UnconvergedUpdates, Staleness, MetadataSent, MetadataStored, StoredBytes,
    ];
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
