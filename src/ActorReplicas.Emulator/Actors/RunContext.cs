using ActorReplicas.Emulator.Scenarios;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Protocols;
using ActorReplicas.Stepping;

namespace ActorReplicas.Emulator.Actors;

/// <summary>What the actors of one run share: its settings, its clock and its tables of names.</summary>
internal sealed class RunContext
{
    private readonly ITraceSink? _trace;
    private readonly Timeline _timeline;

    public RunContext(Scenario scenario, long seed, RunOptions options, Timeline timeline)
    {
        (Scenario, Seed, _trace, HoldsEveryMessage, _timeline) =
            (scenario, seed, options.Trace, options.HoldsEveryMessage, timeline);
        Progress = options.Progress;
        Store = options.Store ?? (scenario.ReadsBackStorage ? new MemoryStore() : null);
        if (options.Store is not null)
            scenario.Family.CheckStore(options.Store);
        Effects = new Effects(isStoring: Store is not null);
        Earlier = RunRecord.Read(Store, scenario.Roster);
        Sites = new SiteNames(scenario.Roster, Earlier.Owners);
    }

    public Scenario Scenario { get; }

    public long Seed { get; }

    public ITraceSink? Trace => _trace is not null && _trace.ListensAt(Now) ? _trace : null;

    public bool HoldsEveryMessage { get; }

    public Action<double>? Progress { get; }

    /// <summary>Null when nothing could ever read it back.</summary>
    public IStore? Store { get; }

    /// <summary>Where earlier runs on the same store left off.</summary>
    public RunRecord Earlier { get; }

    public Effects Effects { get; }

    public ItemCatalog Items { get; } = new();

    public SiteNames Sites { get; }

    public Roster Roster => Scenario.Roster;

    /// <summary>Virtual time since this run began.</summary>
    public TimeSpan Now => _timeline.Now;

    public SeededRandom Random(string purpose, int index = 0) => new(Seed, purpose, index);
}

/// <summary>What may differ between two runs of one scenario and seed without changing the digest.</summary>
internal sealed record RunOptions
{
    public ITraceSink? Trace { get; init; }

    public IStore? Store { get; init; }

    /// <summary>Told now and then what share of the workload is done.</summary>
    public Action<double>? Progress { get; init; }

    /// <summary>Makes every message wait at its destination until it is delivered by hand.</summary>
    public bool HoldsEveryMessage { get; init; }
}

/// <summary>
/// Ends a run from inside a protocol, for a reason that is no fault of the protocol's and may differ between machines.
/// </summary>
internal sealed class RunAbortedException(string message, Exception? cause = null) : Exception(message, cause);
