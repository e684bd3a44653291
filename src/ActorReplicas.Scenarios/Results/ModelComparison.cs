using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Workloads;
using ActorReplicas.Model;

namespace ActorReplicas.Scenarios;

/// <summary>The model's conflict rate for a scenario, or else the assumption that the scenario breaks.</summary>
internal sealed record ModelVerdict(double? ConflictRate, string? Note)
{
    public static ModelVerdict Unfit(string because) => new(null, $"The model does not apply: {because}.");
}

/// <summary>Gives scenarios their analytical values, and keeps what it has solved for the length of a sweep.</summary>
internal sealed class ModelComparison(CancellationToken cancellation)
{
    // Eleven replicas can be solved, but take minutes and gigabytes that a run should not spend unasked.
    private const int MaxReplicas = 10;

    private readonly Dictionary<int, ConflictModel> _models = [];
    private readonly Dictionary<(int, double), double> _rates = [];

    public ModelVerdict For(Scenario scenario)
    {
        if (BrokenAssumption(scenario) is { } broken)
            return ModelVerdict.Unfit(broken);

        // Each of k items sees one k-th of the updates and every sync: a one-item system at ratio r / k, whose own events are
        // the share (r / k + 1) / (r + 1) of all events. Conflicts add up over the items.
        var ratio = RatioOf(scenario.Workload)!.Value;
        var items = scenario.Workload!.Updates.Items!.Value;
        return new ModelVerdict(items * Solve(scenario.Roster.Count, ratio / items) * ((ratio / items) + 1) / (ratio + 1), null);
    }

    private static string? BrokenAssumption(Scenario scenario)
    {
        var replicas = scenario.Roster.Count;
        if (!scenario.Kind.HasConflicts)
            return "it counts conflicts between versions of items, which this protocol does not have";
        if (RatioOf(scenario.Workload) is not { } ratio)
            return "it needs an events workload, or a timed one with steady random rates and no contact trace";

        var updates = scenario.Workload!.Updates;
        var hasSlowLinks = scenario.Network is { Latency.Max.Ticks: > 0 } or { BitsPerSecond: not null }
            || scenario.Topology.OwnSettings.Count > 0;
        return scenario switch
        {
            _ when replicas is < 2 or > MaxReplicas => $"runs are compared with it for 2 to {MaxReplicas} replicas",
            { Topology.IsClique: false } => "it needs every replica linked to every other",
            { HasRandomFaults: true } => "it assumes that there are no faults",
            { Flaws.Count: > 0 } => "it assumes a protocol with no flaws",
            { Script.Count: > 0 } => "it assumes that there is no script",
            { Workload: TimedWorkload } when hasSlowLinks => "it assumes that syncs take no time",
            { Workload.PrefersUnseen: true } => "it assumes random partners",
            _ when updates.Own is not null || updates.Zipf > 0 => "it assumes that updates fall evenly on shared items",
            _ when updates.Locality is not null || updates.Writers.Count < replicas =>
                "it assumes even updates, with no locality or list of writers",
            _ when updates.Items is null => "it needs a fixed number of items",
            _ when scenario.Kind.ObjectionToModel(scenario) is { } objection => objection,
            _ when ratio / updates.Items < ConflictModel.MinRatio || ratio / updates.Items > ConflictModel.MaxRatio =>
                "the ratio of updates to syncs is beyond its range",
            _ => null,
        };
    }

    private static double? RatioOf(Workload? workload) => workload switch
    {
        EventsWorkload events => events.Ratio,
        TimedWorkload
        {
            Contacts: null, Log: [], WindDown.Ticks: 0,
            Paces: [{ SyncInterval: null, Phases: [{ SyncsPerHour: > 0 } steady] }]
        } =>
            steady.UpdatesPerHour / steady.SyncsPerHour,
        _ => null,
    };

    private double Solve(int replicas, double ratio)
    {
        if (_rates.TryGetValue((replicas, ratio), out var rate))
            return rate;
        if (!_models.TryGetValue(replicas, out var model))
            _models[replicas] = model = ConflictModel.Build(replicas, cancellation: cancellation);
        return _rates[(replicas, ratio)] = model.Solve(ratio, cancellation: cancellation).ConflictRate;
    }
}
