using ActorReplicas.Bayou;
using ActorReplicas.Bayou.Access;
using ActorReplicas.Bayou.Tuples;
using ActorReplicas.Emulator.Observing;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Bayou.Checks;

/// <summary>
/// The writes, the one true commit order, and what each replica has. The first commits are forgotten once no replica can get
/// them except in a checkpoint. So a replica has all the forgotten writes, or else has been wiped and has no commit at all.
/// </summary>
internal sealed class WriteHistory : IHoldings
{
    private readonly Observer _observer;
    private readonly Dictionary<WriteId, WriteRecord> _writes = [];
    private readonly Dictionary<string, WriteRecord> _named = [];
    private readonly Dictionary<int, WriteId> _latestOfSite;
    private readonly List<WriteRecord> _order = [];
    private readonly Holding[] _holdings;
    private readonly SortedSet<int> _unsavedReplicas = [];

    // A row is worked out when it is saved, by which time its write has an outcome. Null if no later run will read it.
    private readonly List<(string Key, Func<JToken?> Value)>? _unsaved;

    public WriteHistory(Observer observer, StoredHistory stored)
    {
        _observer = observer;
        Forgotten = stored.Forgotten;
        Appointment = Forgotten.Checkpoint?.Appointment;
        _latestOfSite = (Forgotten.Checkpoint?.Omitted ?? StampVector.Empty).Latest.ToDictionary(id => id.Site);
        foreach (var write in stored.Writes)
            Add(write);
        foreach (var write in stored.Order)
            Commit(write, write.IsRejected);
        _holdings = [.. observer.Run.Roster.Names.Select(name => ReadHolding(stored.HeldBy(name)))];
        _unsaved = observer.Store is { OutlivesRun: true } ? [] : null;
    }

    public ForgottenWrites Forgotten { get; }

    /// <summary>The latest commit number.</summary>
    public long Commits => Forgotten.Count + _order.Count;

    /// <summary>A hash of the commit order.</summary>
    public ulong OrderHash { get; private set; }

    /// <summary>The latest hand-over that has committed, if one has.</summary>
    public Appointment? Appointment { get; private set; }

    /// <summary>Those that are not forgotten.</summary>
    public IEnumerable<WriteRecord> Writes => _writes.Values;

    public IReadOnlyList<Holding> Holdings => _holdings;

    public IEnumerable<Revocation> Revocations => Forgotten.RevocationsWith(Writes);

    public WriteRecord this[WriteId id] => _writes[id];

    /// <summary>Null if it is forgotten.</summary>
    public WriteRecord? Find(WriteId id) => _writes.GetValueOrDefault(id);

    /// <summary>The write with a commit number that has been given, or null if it is forgotten.</summary>
    public WriteRecord? Numbered(long number) => number > Forgotten.Count ? _order[(int)(number - Forgotten.Count - 1)] : null;

    public Holding At(int replica) => _holdings[replica];

    public bool Has(int replica, WriteId id) => Find(id) is { } write ? At(replica).Has(write) : HasForgotten(replica);

    bool IHoldings.Has(int replica, int site, long counter) => At(replica).All.Covers(new WriteId(counter, site));

    public bool HasForgotten(int replica) => At(replica).Commits >= Forgotten.Count;

    /// <summary>The latest write that a script gave this name, and what came of it at its commit.</summary>
    public (WriteId Id, Outcome? Final)? Named(string name) => _named.TryGetValue(name, out var write) ? (write.Id, write.Final)
        : Forgotten.Named.TryGetValue(name, out var forgotten) ? forgotten
        : null;

    public string Describe(WriteId id) => Find(id)?.Write.Describe(_observer.Sites.NameOf) ?? id.Describe(_observer.Sites.NameOf);

    /// <summary>False if another write has its id.</summary>
    public bool Add(WriteRecord write)
    {
        if (!_writes.TryAdd(write.Id, write))
            return false;
        write.Previous = _latestOfSite.TryGetValue(write.Id.Site, out var previous) && previous != write.Id ? previous : null;
        _latestOfSite[write.Id.Site] = write.Id;
        if (write.Write.Body.Name is { } name)
            _named[name] = write;
        _unsaved?.Add((StoredHistory.WriteRows + write.Id.Key, write.ToJson));
        return true;
    }

    public void Commit(WriteRecord write, bool isRejected)
    {
        _order.Add(write);
        write.Number = Commits;
        write.IsRejected = isRejected;
        OrderHash = write.Id.MixedInto(OrderHash);
        Appointment = ActorReplicas.Bayou.Appointment.By(write.Entry) ?? Appointment;
        _unsaved?.Add(($"{StoredHistory.CommitRows}{write.Number}", write.CommitToJson));
    }

    /// <summary>Drops the writes up to a commit number, given the tables after them.</summary>
    public void Forget(long number, Snapshot data)
    {
        var writes = _order[..(int)(number - Forgotten.Count)];
        _order.RemoveRange(0, writes.Count);
        Forgotten.Add(writes, data);
        _unsaved?.Add((StoredHistory.ForgottenRow, Forgotten.ToJson));
        foreach (var write in writes)
        {
            _writes.Remove(write.Id);
            _unsaved?.Add((StoredHistory.WriteRows + write.Id.Key, () => null));
            _unsaved?.Add(($"{StoredHistory.CommitRows}{write.Number}", () => null));
            if (write.Write.Body.Name is not { } name || _named.GetValueOrDefault(name) != write)
                continue;
            _named.Remove(name);
            Forgotten.Named[name] = (write.Id, write.Final);
        }
    }

    /// <summary>A replica's holding, to be changed.</summary>
    public Holding Change(int replica)
    {
        if (_unsaved is not null)
            _unsavedReplicas.Add(replica);
        _observer.Changes++;
        return _holdings[replica];
    }

    public void Restore(int replica, Holding backup)
    {
        _holdings[replica] = backup.Copy();
        Change(replica);
    }

    public List<(string Key, JToken? Value)> TakeChanges()
    {
        List<(string, JToken?)> rows =
        [
            .. _unsaved!.Select(row => (row.Key, row.Value())),
            .. _unsavedReplicas.Select(replica => (
                StoredHistory.ReplicaRows + _observer.Name(replica),
                new JObject { ["commits"] = At(replica).Commits, ["latest"] = At(replica).All.ToJson() })),
        ];
        _unsaved!.Clear();
        _unsavedReplicas.Clear();
        return rows;
    }

    private WriteRecord? OwnCause(WriteRecord write) =>
        write.Causes.Latest.Where(cause => cause.Site == write.Id.Site).Select(Find).FirstOrDefault();

    // The knowledge check holds replicas to having each site's writes without gaps, so the latest ones say it all.
    private Holding ReadHolding((long Commits, StampVector Latest) stored)
    {
        var holding = new Holding();
        if (Forgotten.Checkpoint is { } start && stored.Commits >= start.Number)
            holding.SkipTo(start);
        foreach (var write in _order.Take((int)(stored.Commits - Forgotten.Count)))
            holding.Commit(write.Id);
        foreach (var latest in stored.Latest.Latest)
        {
            for (var write = Find(latest); write is not null && !holding.Committed.Covers(write.Id); write = OwnCause(write))
                holding.Add(write.Id);
        }

        return holding;
    }
}
