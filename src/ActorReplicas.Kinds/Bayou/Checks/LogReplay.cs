using ActorReplicas.Bayou;
using ActorReplicas.Bayou.Tuples;
using ActorReplicas.Emulator.Observing;

namespace ActorReplicas.Kinds.Bayou.Checks;

/// <summary>Both views of a replica equal its log executed from scratch, with nothing ever undone.</summary>
internal sealed class LogReplay(Observer observer, WriteHistory history, DataCollection collection)
{
    public const string Name = "log-replay";

    // In a long run a replay starts from an earlier replay's result, so that audits do not cost the square of its length.
    private const int WritesBetweenMilestones = 1024;
    private const int Milestones = 4;

    private readonly List<(long Commits, Snapshot Data)> _milestones = [];
    private (Holding Log, Snapshot Committed, Snapshot Full)? _last;

    public void Audit(int replica, ReplicaState state)
    {
        var holding = history.At(replica);
        if (_last?.Log.SameAs(holding) != true)
            _last = Replay(holding);
        Compare(replica, "its committed writes", state.CommittedView, _last.Value.Committed);
        Compare(replica, "all its writes", state.FullView, _last.Value.Full);
    }

    /// <summary>The tables after so many commits.</summary>
    public Snapshot TablesAfter(long commits)
    {
        using var store = Replay(commits);
        return store.Dump();
    }

    /// <summary>A committed write follows the same writes everywhere, so the same must come of it.</summary>
    public void InspectStable(int replica, WriteRecord write, Outcome outcome)
    {
        if (write.Final is not { } first || first.HasEffectOf(outcome))
            return;
        var name = history.Describe(write.Id);
        var message = Complaint.Of(
            expected: $"{name}, commit {write.Number}, to do at {observer.Name(replica)} what it did at the primary",
            happened: first.Kind == outcome.Kind
                ? "its merge procedure gave another result"
                : $"it was {outcome.Kind} there and {first.Kind} at the primary".ToLowerInvariant(),
            why: "A committed write follows the same writes everywhere, so it may depend only on its data and the tables");
        observer.Violate(Name, message, name, replica);
    }

    /// <summary>The first row in which two snapshots differ.</summary>
    public static (string Table, string Left, string Right) FirstDifference(Schema schema, Snapshot left, Snapshot right) => left
        .Tables.Zip(right.Tables)
        .SelectMany(tables => Enumerable.Range(0, Math.Max(tables.First.Rows.Count, tables.Second.Rows.Count))
            .Select(row => (tables.First.Name, Left: RowAt(schema, tables.First, row), Right: RowAt(schema, tables.Second, row))))
        .FirstOrDefault(row => row.Left != row.Right);

    private static string RowAt(Schema schema, TableRows table, int index) => index < table.Rows.Count
        ? $"the row ({SqlValues.DescribeNamed(schema[table.Name]!.WholeRow, table.Rows[index])})"
        : "no more rows";

    private void Compare(int replica, string writes, Snapshot actual, Snapshot expected)
    {
        if (actual.Fingerprint == expected.Fingerprint)
            return;
        var (table, has, wanted) = FirstDifference(collection.Schema, actual, expected);
        var message = Complaint.Of(
            expected: $"{table} at {observer.Name(replica)} to have {wanted}, which is what {writes} give in log order",
            happened: $"it has {has}",
            why: "The tables must follow from the log alone, or replicas with the same writes show different data");
        observer.Violate(Name, message, null, replica);
    }

    private (Holding, Snapshot, Snapshot) Replay(Holding log)
    {
        using var store = Replay(log.Commits);
        var committed = store.Dump();
        if (log.Commits >= _milestones.LastOrDefault().Commits + WritesBetweenMilestones)
            _milestones.Add((log.Commits, committed));
        if (_milestones.Count > Milestones)
            _milestones.RemoveAt(0);

        foreach (var write in log.Tentative)
            collection.Execute(new(history[write].Write), store);
        return (log.Copy(), committed, log.Tentative.Count == 0 ? committed : store.Dump());
    }

    private TupleStore Replay(long commits)
    {
        var store = new TupleStore(collection.Schema);
        var (start, data) = _milestones.FindLast(milestone => milestone.Commits <= commits);
        if (history.Forgotten.Checkpoint is { } forgotten && forgotten.Number <= commits && forgotten.Number > start)
            (start, data) = (forgotten.Number, forgotten.Data);
        if (data is not null)
            store.Load(data);
        for (var number = start + 1; number <= commits; number++)
            collection.Execute(history.Numbered(number)!.Entry, store);
        return store;
    }
}
