using System.Globalization;
using ActorReplicas.Bayou.Access;
using ActorReplicas.Bayou.Tuples;
using ActorReplicas.Protocols;

namespace ActorReplicas.Bayou;

/// <summary>A write with its place in the log: a commit number, or 0 while it is tentative.</summary>
internal readonly record struct LogEntry(Write Write, long Number = 0, bool IsRejected = false);

/// <summary>
/// A checkpoint, the committed writes after it in commit order, then the tentative writes in order of their ids.
/// </summary>
internal sealed class WriteLog
{
    private const string CheckpointKey = "checkpoint";
    private const string WriteKeys = "write/";
    private const string CommitKeys = "commit/";

    private readonly List<LogEntry> _committed = [];
    private readonly TentativeWrites _tentative = [];
    private readonly SortedDictionary<WriteId, Revocation> _revocations = [];

    /// <summary>Reads back the rows that a log stored.</summary>
    public WriteLog(ReplicaSetup setup)
    {
        if (setup.Values.TryGetValue(CheckpointKey, out var checkpoint))
            Install(CheckpointRow.Of(checkpoint).Checkpoint, NoEffects.Instance);
        foreach (var write in Under(WriteKeys).Select(row => WriteRow.Of(row.Value).Write).OrderBy(write => write.Id))
            Add(write, NoEffects.Instance);
        foreach (var (id, isRejected) in Under(CommitKeys).OrderBy(NumberOf).Select(row => CommitRow.Of(row.Value)))
            Commit(id, isRejected, NoEffects.Instance);

        IEnumerable<KeyValuePair<string, StoredValue>> Under(string prefix) =>
            setup.Values.Where(row => row.Key.StartsWith(prefix, StringComparison.Ordinal));

        static long NumberOf(KeyValuePair<string, StoredValue> commit) =>
            long.Parse(commit.Key.AsSpan(CommitKeys.Length), CultureInfo.InvariantCulture);
    }

    public BayouKnowledge Knowledge { get; private set; } = BayouKnowledge.Empty;

    public Checkpoint? Checkpoint { get; private set; }

    /// <summary>The latest hand-over that has committed, if one has.</summary>
    public Appointment? Appointment { get; private set; }

    /// <summary>The size of its checkpoint and its writes.</summary>
    public long Bytes => (Checkpoint?.Bytes ?? 0) + After(Omitted).Sum(entry => entry.Write.Bytes);

    /// <summary>How many committed writes the checkpoint stands for.</summary>
    public long Omitted => Checkpoint?.Number ?? 0;

    public IReadOnlyList<LogEntry> Committed => _committed;

    public IReadOnlyCollection<Write> Tentative => _tentative;

    /// <summary>A revocation counts from when it is known, committed or not.</summary>
    public IEnumerable<Revocation> Revocations => _revocations.Values.Concat(Checkpoint?.Revocations ?? []);

    public IEnumerable<Revocation> CommittedRevocations => _revocations
        .Where(known => Knowledge.Committed.Covers(known.Key)).Select(known => known.Value).Concat(Checkpoint?.Revocations ?? []);

    /// <summary>The log after a commit number that it still holds.</summary>
    public IEnumerable<LogEntry> After(long number) =>
        CommittedAfter(number).Concat(Tentative.Select(write => new LogEntry(write)));

    public IEnumerable<LogEntry> CommittedAfter(long number) =>
        _committed.Skip((int)Math.Min(number - Omitted, _committed.Count));

    /// <summary>The tentative writes that a vector does not cover, in order.</summary>
    public List<Write> TentativeBeyond(StampVector known) => _tentative.Beyond(known);

    public bool IsTentative(WriteId id) => _tentative.Contains(id);

    public void Add(Write write, IEffects effects)
    {
        _tentative.Add(write);
        if (write.Body.Revocation is { } revocation)
            _revocations[write.Id] = revocation;
        Knowledge = Knowledge with { Full = Knowledge.Full.With(write.Id) };
        if (effects.IsStoring)
            effects.StoreValue(WriteKeys + write.Id.Key, new WriteRow(write));
    }

    /// <summary>Gives a tentative write the next commit number.</summary>
    public LogEntry Commit(WriteId id, bool isRejected, IEffects effects)
    {
        var entry = new LogEntry(_tentative.Remove(id)!, Knowledge.Commits + 1, isRejected);
        _committed.Add(entry);
        Appointment = Bayou.Appointment.By(entry) ?? Appointment;
        Knowledge = new(entry.Number, Knowledge.Committed.With(id), Knowledge.Full);
        if (effects.IsStoring)
            effects.StoreValue(CommitKey(entry), new CommitRow(id, isRejected));
        return entry;
    }

    /// <summary>Drops the committed writes, given the tables after them.</summary>
    public void Truncate(Snapshot committedView, IEffects effects) =>
        Install(Checkpoint.After(Checkpoint, _committed, Knowledge.Committed, committedView), effects);

    /// <summary>Replaces every write that a checkpoint covers. It must not be behind the committed writes.</summary>
    public void Install(Checkpoint checkpoint, IEffects effects)
    {
        var covered = _tentative.Within(checkpoint.Omitted).Concat(_committed.Select(entry => entry.Write.Id)).ToList();
        if (effects.IsStoring)
        {
            effects.StoreValue(CheckpointKey, new CheckpointRow(checkpoint));
            _committed.ForEach(entry => effects.Store(CommitKey(entry), null));
            covered.ForEach(id => effects.Store(WriteKeys + id.Key, null));
        }

        foreach (var id in covered)
        {
            _tentative.Remove(id);
            _revocations.Remove(id);
        }

        _committed.Clear();
        Checkpoint = checkpoint;
        Appointment = checkpoint.Appointment;
        Knowledge = new(checkpoint.Number, checkpoint.Omitted, Knowledge.Full.Union(checkpoint.Omitted));
    }

    private static string CommitKey(LogEntry entry) => CommitKeys + entry.Number.ToString(CultureInfo.InvariantCulture);
}
