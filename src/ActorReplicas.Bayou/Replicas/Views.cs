using ActorReplicas.Bayou.Tuples;
using ActorReplicas.Protocols;

namespace ActorReplicas.Bayou;

[Flags]
internal enum View
{
    /// <summary>After the committed writes alone.</summary>
    Committed = 1,

    /// <summary>After every write known.</summary>
    Full = 2,

    Both = Committed | Full,
}

/// <summary>A row of a query's result, with the views in which the query gives it.</summary>
internal readonly record struct TaggedRow(IReadOnlyList<object?> Values, View Views);

/// <summary>
/// Keeps the tuple store equal to the log executed in order. The store holds the full view. The committed view is the same
/// store with the undo log applied, inside a transaction that is then rolled back.
/// </summary>
internal sealed class Views(DataCollection collection) : IDisposable
{
    private readonly TupleStore _store = new(collection.Schema);

    // The undo log: the writes that have been executed and may yet have to be undone.
    private readonly List<Done> _executed = [];

    // The commit number up to which writes have been executed for the last time.
    private long _stable;

    // The writes that have been executed, stable or not.
    private StampVector _seen = StampVector.Empty;

    /// <summary>Rolls back to the first place where the log differs from what was executed, and executes the rest.</summary>
    public void CatchUp(WriteLog log, IEffects effects)
    {
        if (log.Checkpoint is { } checkpoint && checkpoint.Number > _stable)
        {
            _store.Load(checkpoint.Data);
            Forget(from: 0, effects);
            _stable = checkpoint.Number;
        }

        var (kept, rest) = CompareEnds(log) ?? CompareWhole(log);
        var merges = _executed.Skip(kept).Where(done => done.Merge is not null)
            .ToDictionary(done => done.Entry.Write, done => done.Merge);
        RollBack(kept, effects);
        foreach (var entry in rest)
            effects.Observe(Execute(entry, merges.GetValueOrDefault(entry.Write)));

        Stabilize((int)(log.Knowledge.Commits - _stable), effects);
        _stable = log.Knowledge.Commits;
        _seen = log.Knowledge.Full;
    }

    /// <summary>Executes a write after all others.</summary>
    public WriteExecuted Execute(LogEntry entry, MergeRun? earlier = null)
    {
        var (outcome, undo, conflict, merge) = collection.Execute(entry, _store, earlier);
        _executed.Add(new(entry, outcome, undo, merge));
        return new(entry.Write, outcome, conflict);
    }

    /// <summary>Call when the write that was executed last has gone into the log.</summary>
    public void Logged(WriteLog log) => _seen = log.Knowledge.Full;

    /// <summary>Undoes all but the first <paramref name="kept"/> tentative writes.</summary>
    public void RollBack(int kept, IEffects effects)
    {
        if (kept == _executed.Count)
            return;
        _store.Undo(UndoRecords(kept));
        Forget(kept, effects);
    }

    /// <summary>Why a client's own SQL is never run, as far as compiling it shows.</summary>
    public string? Objection(WriteBody write) => write.Update.Count > BayouLimits.Statements
        ? $"an update can have at most {BayouLimits.Statements} statements"
        : write.Statements
            .Select(statement => _store.Examine(statement == write.Check?.Query ? SqlRole.Query : SqlRole.Update, statement))
            .FirstOrDefault(failure => failure is { IsRefusal: true })?.Message;

    /// <exception cref="WriteFailure">The query is wrong or refused.</exception>
    public QueryResult Query(Statement query, View view) => In(view, () => _store.Query(query, SqlBudget.ForRead()));

    /// <summary>The rows of the full view in order, then those only in the committed view. A row in both comes once.</summary>
    public IReadOnlyList<TaggedRow> QueryTagged(Statement query, View views)
    {
        if (views != View.Both)
            return [.. Query(query, views).Rows.Select(row => new TaggedRow(row, views))];

        var committed = Query(query, View.Committed).Rows;
        var unmatched = committed.CountBy(SqlValues.DescribeRow).ToDictionary();
        List<TaggedRow> rows =
            [.. Query(query, View.Full).Rows.Select(row => new TaggedRow(row, Take(row) ? View.Both : View.Full))];
        return [.. rows, .. committed.Where(Take).Select(row => new TaggedRow(row, View.Committed))];

        bool Take(IReadOnlyList<object?> row) =>
            SqlValues.DescribeRow(row) is var text && unmatched.GetValueOrDefault(text) > 0 && unmatched[text]-- > 0;
    }

    /// <summary>What has come of a tentative write so far, or null if it is not one.</summary>
    public Outcome? TentativeOutcome(WriteId id) =>
        _executed.FindIndex(done => done.Entry.Write.Id == id) is >= 0 and var index ? _executed[index].Outcome : null;

    public void CheckInvariants(View view, IEffects effects)
    {
        // With nothing tentative the committed view is the full one.
        if (view == View.Committed && _executed.Count == 0)
            return;
        foreach (var (name, query) in collection.Invariants)
        {
            try
            {
                if (Query(query, view) is { Rows: [var first, ..], Columns: var columns })
                    effects.Observe(new InvariantBroken(name, view, $"the row ({SqlValues.DescribeNamed(columns, first)})"));
            }
            catch (WriteFailure failure)
            {
                effects.Observe(new InvariantBroken(name, view, $"an error: {failure.Message}"));
            }
        }
    }

    public Snapshot Dump(View view) => In(view, _store.Dump);

    public void Dispose() => _store.Dispose();

    private static bool IsSame(LogEntry left, LogEntry right) => left.Write == right.Write && left.IsRejected == right.IsRejected;

    /// <summary>
    /// How many executed writes stand, and what follows them. Commits change the start of the tentative writes and new writes
    /// mostly their end, so a long backlog between the two is never looked at. Null if that is not all that changed.
    /// </summary>
    private (int Kept, List<LogEntry> Next)? CompareEnds(WriteLog log)
    {
        var commits = (int)(log.Knowledge.Commits - _stable);
        if (collection.Reorder is not null || Confirm(log.CommittedAfter(_stable)) < commits)
            return null;
        var writes = log.TentativeBeyond(_seen);
        if (_executed.Count - commits + writes.Count != log.Tentative.Count)
            return null;

        var kept = _executed.Count;
        while (writes.Count > 0 && kept > commits && Write.InTentativeOrder(_executed[kept - 1].Entry.Write, writes[0]) > 0)
            kept--;
        writes.AddRange(_executed.Skip(kept).Select(done => done.Entry.Write));
        writes.Sort(Write.InTentativeOrder);
        return (kept, writes.ConvertAll(write => new LogEntry(write)));
    }

    private (int Kept, List<LogEntry> Next) CompareWhole(WriteLog log)
    {
        var entries = log.After(_stable);
        List<LogEntry> order = [.. collection.Reorder?.Invoke(_executed.Select(done => done.Entry), entries) ?? entries];
        var kept = Confirm(order);
        return (kept, order[kept..]);
    }

    /// <summary>Counts the executed writes that the order begins with, and gives them its commit numbers.</summary>
    private int Confirm(IEnumerable<LogEntry> order)
    {
        var kept = 0;
        foreach (var entry in order)
        {
            if (kept == _executed.Count || !IsSame(_executed[kept].Entry, entry))
                break;
            _executed[kept++].Entry = entry;
        }

        return kept;
    }

    // The committed writes come first, unless a flaw has put them elsewhere.
    private void Stabilize(int commits, IEffects effects)
    {
        if (commits == 0)
            return;
        foreach (var done in _executed.Where(done => done.Entry.Number > 0).Take(commits))
            effects.Observe(new WriteStable(done.Entry, done.Outcome));
        if (collection.Reorder is null)
            _executed.RemoveRange(0, commits);
        else
            _executed.RemoveAll(done => done.Entry.Number > 0);
    }

    private T In<T>(View view, Func<T> read) =>
        view == View.Committed && _executed.Count > 0 ? _store.Before(UndoRecords(0), read) : read();

    private IEnumerable<UndoRecord> UndoRecords(int from) => _executed.Skip(from).Select(done => done.Undo).Reverse();

    private void Forget(int from, IEffects effects)
    {
        if (from < _executed.Count)
        {
            effects.Reached("writes rolled back");
            effects.Observe(new RolledBack(_executed.Count - from));
        }

        _executed.RemoveRange(from, _executed.Count - from);
    }

    private sealed class Done(LogEntry entry, Outcome outcome, UndoRecord undo, MergeRun? merge)
    {
        public LogEntry Entry { get; set; } = entry;

        public Outcome Outcome { get; } = outcome;

        public UndoRecord Undo { get; } = undo;

        public MergeRun? Merge { get; } = merge;
    }
}
