using System.Collections.Immutable;
using System.Collections.ObjectModel;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Protocols;
using Akka.Actor;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Observing;

/// <summary>
/// The record of one run: violations, notes, measures and digest. Reports reach it in causal order, which also makes it the
/// one place from which the store can be written as a consistent cut.
/// </summary>
internal sealed class Observer
{
    private const int MaxFailedExpectations = 20;
    private const int MaxNotes = 20;

    private readonly ITimeProvider _clock;
    private readonly ITraceSink? _trace;
    private readonly bool[] _members;
    private readonly List<Row> _rows = [];
    private long _savedUpdates;
    private string? _firstScriptFailure;

    public Observer(IJudgeFactory kind, RunSettings run, ITimeProvider clock, IStore? store, ITraceSink? trace)
    {
        Run = run;
        Store = store;
        Sites = run.Earlier.Sites(run.Roster);
        _clock = clock;
        _trace = trace;
        _members = [.. Enumerable.Range(0, run.Roster.Count).Select(replica => !run.Earlier.Retired.Contains(replica))];
        Regroup();
        Spread = new SpreadMeter(this);
        Staleness = new StalenessMeter(clock);
        Judge = kind.CreateJudge(this);
    }

    public RunSettings Run { get; }

    /// <summary>Null when nothing could ever read it back.</summary>
    public IStore? Store { get; }

    public SiteNames Sites { get; private set; }

    public ItemCatalog Items { get; } = new();

    /// <summary>Virtual time since this run began.</summary>
    public TimeSpan Now => _clock.MonotonicClock;

    /// <summary>The trace, if one listens just now.</summary>
    public ITraceSink? Sink => _trace is not null && _trace.ListensAt(Now) ? _trace : null;

    public Judge Judge { get; }

    public SpreadMeter Spread { get; }

    public StalenessMeter Staleness { get; }

    public Coverage Coverage { get; } = new();

    public List<Violation> Violations { get; } = [];

    public List<string> Notes { get; } = [];

    /// <summary>The connected groups of the replicas that have not retired.</summary>
    public ImmutableArray<ImmutableArray<int>> Groups { get; private set; } = [];

    public int[] GroupOf { get; private set; } = [];

    public int MemberCount { get; private set; }

    /// <summary>From 1 in a rounds workload, and 0 elsewhere.</summary>
    public int Round { get; set; }

    /// <summary>The round of the first update that was concurrent with another.</summary>
    public int? FirstConflictingRound { get; set; }

    public long Updates { get; set; }

    /// <summary>Grows whenever a replica's content or log changes. Settling goes on until it stands still.</summary>
    public long Changes { get; set; }

    public ulong Digest { get; private set; }

    public ObserverStatus Status =>
        new(Groups, Changes, FirstConflictingRound, [.. Violations]) { ScriptFailure = _firstScriptFailure };

    public bool IsTracing => Sink is not null;

    public bool IsMember(int replica) => _members[replica];

    public string Name(int replica) => Run.Roster[replica];

    public IReadOnlyDictionary<string, StoredValue> RowsOf(int replica) =>
        Store?.ReadValues(Row.Replica(Name(replica))) ?? ReadOnlyDictionary<string, StoredValue>.Empty;

    /// <summary>The judge's own rows, as an earlier run left them.</summary>
    public IReadOnlyDictionary<string, JToken> ReadOwnRows() =>
        Row.Parse(Store?.Read(Row.Observer) ?? ReadOnlyDictionary<string, string>.Empty);

    public void Take(Report report)
    {
        Staleness.Advance();
        if (report.Failure is { } failure)
            Violate(Check.ProtocolError, $"{Name(report.Replica)} threw {failure}", null, report.Replica);
        Judge.Take(report);
        foreach (var path in report.Reached)
            Coverage.Add(path);
        Save(report.Rows.AsSpan());
    }

    /// <summary>Appends these rows and the judge's own changes as one atomic event.</summary>
    public void Save(params ReadOnlySpan<Row> rows)
    {
        if (Store is not { } store)
            return;
        _rows.AddRange(rows);
        if (store.OutlivesRun)
        {
            _rows.AddRange(Judge.TakeChanges().Select(row => Row.Of(Row.Observer, row.Key, row.Value)));
            if (_savedUpdates != Updates)
                _rows.Add(Progress());
        }

        if (_rows.Count > 0)
            store.Append(_rows.ToArray());
        _rows.Clear();
    }

    public void Restore(RestoreBackup restore)
    {
        var owner = Row.Replica(Name(restore.Replica));
        Sites = restore.Sites;
        Run.Tester?.Tell(Sites, ActorRefs.NoSender);
        Staleness.Advance();
        Judge.Restore(restore.Replica, restore.Backup);
        Coverage.Add(restore.Backup is null ? "wipe" : "restore");

        var erased = RowsOf(restore.Replica).Keys.Except(restore.Rows.Keys).Select(key => new Row(owner, key, null));
        Save([.. erased, .. restore.Rows.Select(row => new Row(owner, row.Key, row.Value)), Members()]);
    }

    public void Retire(int replica)
    {
        Staleness.Advance();
        _members[replica] = false;
        var before = Groups.Length;
        Regroup();
        if (Groups.Length > before)
        {
            Note($"Once {Name(replica)} had retired the topology was disconnected. Each of its {Groups.Length} groups is "
                + "judged by itself, and nothing checks that they agree with each other.");
        }

        Judge.MembersChanged();
        Save(Members());
    }

    public bool HasViolated(string check) => Violations.Exists(violation => violation.Check == check);

    /// <summary>Records the first violation of each check. Later ones mostly follow from it.</summary>
    public void Violate(string check, string message, string? item, params int[] replicas)
    {
        if (Violations.Count(violation => violation.Check == check) >= (check == Check.Expect ? MaxFailedExpectations : 1))
            return;
        var violation = new Violation(check, Run.Seed, message)
        {
            Time = Now,
            Item = item,
            Replicas = [.. Run.Roster.NamesOf(replicas)],
        };
        Violations.Add(violation);
        Run.Tester?.Tell(violation, ActorRefs.NoSender);
        Sink?.Write(new TraceEvent(Now, TraceKind.Violation, replicas.Length > 0 ? replicas[0] : null, message)
        {
            Item = item,
            Cause = check,
        });
    }

    /// <summary>Something that the user should know, and that fails nothing.</summary>
    public void Note(string note)
    {
        if (Notes.Count < MaxNotes && !Notes.Contains(note))
            Notes.Add(note);
    }

    /// <summary>
    /// Notes that the user's own SQL or JavaScript failed. It fails alike everywhere, so no check will show it.
    /// </summary>
    public void ScriptFailed(string note)
    {
        _firstScriptFailure ??= note;
        Note(note);
    }

    public void Hash(ulong happening) => Digest = StableHash.Mix(Digest, happening);

    public void Trace(TraceKind kind, int? replica, string text, string? item = null, int? peer = null) =>
        Sink?.Write(new TraceEvent(Now, kind, replica, text) { Item = item, Peer = peer });

    public Metrics Measure()
    {
        var metrics = new Metrics { [Metric.Updates] = Updates, [Metric.Groups] = Groups.Length };
        Judge.AddTo(metrics);
        Spread.AddTo(metrics);
        Staleness.AddTo(metrics);
        return metrics;
    }

    public RunResult Conclude(IReadOnlyDictionary<string, double> metrics, TrafficSummary traffic)
    {
        Judge.Finish();
        Save(Progress());
        var digest =
            Violations.Aggregate(StableHash.Mix(traffic.Digest, Digest), (hash, found) => StableHash.Mix(hash, found.Check));
        var coverage = new Coverage().With(traffic.Coverage).With(Coverage);
        return new RunResult(Run.Seed, metrics, [.. Violations], [.. Notes], digest, coverage)
        {
            ScriptFailure = _firstScriptFailure,
        };
    }

    private Row Progress()
    {
        _savedUpdates = Updates;
        return RunRows.Progress(Run.Earlier.Clock + Now, Run.Earlier.Updates + Updates);
    }

    private Row Members() => RunRows.Members(Sites, Enumerable.Range(0, _members.Length).Where(replica => !_members[replica]));

    private void Regroup()
    {
        Groups = Run.Topology.Groups(Enumerable.Range(0, _members.Length).Where(IsMember));
        MemberCount = Groups.Sum(group => group.Length);
        GroupOf = [.. Enumerable.Repeat(-1, _members.Length)];
        foreach (var (index, group) in Groups.Index())
        {
            foreach (var member in group)
                GroupOf[member] = index;
        }
    }
}
