using ActorReplicas.Emulator.Storage;
using ActorReplicas.Hocon;

namespace ActorReplicas.Storage.Sql;

/// <summary>Rebuilds the rows from a snapshot and the journal entries after it, and notices when an entry is missing.</summary>
internal sealed class Replay
{
    // Reading an entry costs about as much as reading this many characters more.
    private const int EntryCost = 200;
    private const int LeastBetweenSnapshots = 1 << 20;

    private long _last;
    private long _sinceSnapshot;

    public MemoryStore Table { get; } = new();

    /// <summary>
    /// True once the journal is as long as a snapshot would be. Recovery then reads at most twice the live rows, however long the
    /// history, and snapshots at most double what is written.
    /// </summary>
    public bool IsSnapshotDue => _sinceSnapshot >= Math.Max(LeastBetweenSnapshots, Table.Size);

    public void StartFrom(long number, Payload snapshot)
    {
        _last = number;
        Table.Append([.. snapshot.Rows]);
    }

    public void Add(long number, Payload entry)
    {
        ExpectNoneBefore(number);
        _last = number;
        _sinceSnapshot += EntryCost + entry.Rows.Sum(row => (long)row.Size);
        Table.Append([.. entry.Rows]);
    }

    public void ExpectNoneBefore(long number)
    {
        if (number != _last + 1)
            throw new InvalidDataException($"entry {Words.Number(_last + 1)} of its journal is missing");
    }

    public Payload TakeSnapshot()
    {
        _sinceSnapshot = 0;
        return new([[.. Table.All]]);
    }
}
