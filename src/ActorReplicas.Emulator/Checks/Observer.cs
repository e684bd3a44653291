using ActorReplicas.Emulator.Actors;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Checks;

/// <summary>
/// The record of one run: violations, notes, measures and digest. Reports reach it in causal order, which also makes it the
/// one place from which the store can be written as a consistent cut.
/// </summary>
internal sealed class Observer
{
    private const int MaxFailedExpectations = 20;
    private const int MaxNotes = 20;

    private readonly bool[] _members;
    private readonly List<Row> _rows = [];
    private long _savedUpdates;

    public Observer(RunContext run)
    {
        Run = run;
        _members = [.. Enumerable.Range(0, run.Roster.Count).Select(replica => !run.Earlier.Retired.Contains(replica))];
        Regroup();
        Spread = new SpreadMeter(this);
        Staleness = new StalenessMeter(run);
        Judge = run.Scenario.Family.CreateJudge(this);
    }

    public RunContext Run { get; }

    public Judge Judge { get; }

    public SpreadMeter Spread { get; }

    public StalenessMeter Staleness { get; }

    public Coverage Coverage { get; } = new();

    public List<Violation> Violations { get; } = [];

    public List<string> Notes { get; } = [];

    public string? FirstScriptFailure { get; private set; }

    /// <summary>The connected groups of the replicas that have not retired.</summary>
    public List<List<int>> Groups { get; private set; } = [];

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

    public bool HasFailedACheck => Violations.Exists(violation => violation.Check != Check.Expect);

    public bool IsTracing => Run.Trace is not null;

    public bool IsMember(int replica) => _members[replica];

    public string Name(int replica) => Run.Roster[replica];

    public void Take(Report report)
    {
        Staleness.Advance();
        if (report.Failure is { } failure)
            Violate(Check.ProtocolError, $"{Name(report.Replica)} threw {failure.GetType().Name}: {failure.Message}", null,
                report.Replica);
        Judge.Take(report);
        report.Reached?.ForEach(Coverage.Add);
        if (report.State is { } state)
            Run.Trace?.Write(new TraceEvent(Run.Now, TraceKind.State, report.Replica, "") { State = state });
        if (Run.Store is null)
            return;
        var owner = Row.Replica(Name(report.Replica));
        _rows.AddRange(report.Rows?.Select(row => new Row(owner, row.Key, row.Value)) ?? []);
        Save();
    }

    /// <summary>Appends the replica's rows, these, and the judge's own changes as one atomic event.</summary>
    public void Save(params IEnumerable<Row> rows)
    {
        if (Run.Store is not { } store)
            return;
        _rows.AddRange(rows);
        if (store.OutlivesRun)
        {
            _rows.AddRange(Judge.TakeChanges().Select(row => new Row(Row.Observer, row.Key, row.Value)));
            if (_savedUpdates != Updates)
                _rows.Add(Progress());
        }

        if (_rows.Count > 0)
            store.Append([.. _rows]);
        _rows.Clear();
    }

    public void SaveProgress() => Save(Progress());

    public void Retire(int replica)
    {
        Staleness.Advance();
        _members[replica] = false;
        Regroup();
        Judge.MembersChanged();
        SaveMembers();
    }

    public void SaveMembers(params IEnumerable<Row> rows) =>
        Save([.. rows, RunRecord.Members(
            Run.Roster, Run.Sites.LaterOwners, Enumerable.Range(0, _members.Length).Where(replica => !_members[replica]))]);

    /// <summary>Records the first violation of each check. Later ones mostly follow from it.</summary>
    public void Violate(string check, string message, string? item, params int[] replicas)
    {
        if (Violations.Count(violation => violation.Check == check) >= (check == Check.Expect ? MaxFailedExpectations : 1))
            return;
        Violations.Add(new Violation(check, Run.Seed, message)
        {
            Time = Run.Now,
            Item = item,
            Replicas = [.. Run.Roster.NamesOf(replicas)],
        });
        Run.Trace?.Write(new TraceEvent(Run.Now, TraceKind.Violation, replicas.Length > 0 ? replicas[0] : null, message)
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
        FirstScriptFailure ??= note;
        Note(note);
    }

    public void Hash(ulong happening) => Digest = StableHash.Mix(Digest, happening);

    public void Trace(TraceKind kind, int? replica, string text, string? item = null, int? peer = null) =>
        Run.Trace?.Write(new TraceEvent(Run.Now, kind, replica, text) { Item = item, Peer = peer });

    public void AddTo(Metrics metrics)
    {
        metrics[Metric.Updates] = Updates;
        Judge.AddTo(metrics);
        Spread.AddTo(metrics);
        Staleness.AddTo(metrics);
    }

    private Row Progress() => RunRecord.Progress(Run.Earlier.Clock + Run.Now, Run.Earlier.Updates + (_savedUpdates = Updates));

    private void Regroup()
    {
        Groups = Run.Scenario.Topology.Groups(Enumerable.Range(0, _members.Length).Where(IsMember));
        MemberCount = Groups.Sum(group => group.Count);
        GroupOf = [.. Enumerable.Repeat(-1, _members.Length)];
        foreach (var (index, group) in Groups.Index())
            group.ForEach(member => GroupOf[member] = index);
    }
}
