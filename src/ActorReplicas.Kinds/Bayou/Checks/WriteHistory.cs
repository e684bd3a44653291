using ActorReplicas.Bayou;
using ActorReplicas.Emulator.Observing;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Bayou.Checks;

/// <summary>
/// Every write, the one true commit order, and what each replica has. It is never shortened, because the data are checked
/// against the whole log.
/// </summary>
internal sealed class WriteHistory
{
    private readonly Observer _observer;
    private readonly Dictionary<WriteId, WriteRecord> _writes = [];
    private readonly Dictionary<string, WriteRecord> _named = [];
    private readonly Dictionary<int, WriteRecord> _latestOfSite = [];
    private readonly List<WriteRecord> _order = [];
    private readonly Holding[] _holdings;
    private readonly List<WriteRecord> _unsavedWrites = [];
    private readonly SortedSet<int> _unsavedReplicas = [];
    private int _savedCommits;

    public WriteHistory(Observer observer, StoredHistory stored)
    {
        _observer = observer;
        foreach (var write in stored.Writes)
            Add(write);
        foreach (var write in stored.Order)
            Commit(write, write.IsRejected);
        _holdings = [.. observer.Run.Roster.Names.Select(name => ReadHolding(stored.HeldBy(name)))];
        _unsavedWrites.Clear();
        _savedCommits = _order.Count;
    }

    public IReadOnlyList<WriteRecord> Order => _order;

    /// <summary>The latest hand-over that has committed, if one has.</summary>
    public Appointment? Appointment { get; private set; }

    public IEnumerable<WriteRecord> Writes => _writes.Values;

    public WriteRecord this[WriteId id] => _writes[id];

    public Holding At(int replica) => _holdings[replica];

    /// <summary>The latest write that a script gave this id.</summary>
    public WriteRecord? Named(string name) => _named.GetValueOrDefault(name);

    public string Describe(WriteId id) => _writes[id].Write.Describe(_observer.Sites.NameOf);

    /// <summary>False if another write has its id.</summary>
    public bool Add(WriteRecord write)
    {
        if (!_writes.TryAdd(write.Id, write))
            return false;
        write.Previous = _latestOfSite.GetValueOrDefault(write.Id.Site);
        _latestOfSite[write.Id.Site] = write;
        if (write.Write.Body.Name is { } name)
            _named[name] = write;
        _unsavedWrites.Add(write);
        return true;
    }

    public void Commit(WriteRecord write, bool isRejected)
    {
        _order.Add(write);
        write.Number = _order.Count;
        write.IsRejected = isRejected;
        Appointment = ActorReplicas.Bayou.Appointment.By(write.Entry) ?? Appointment;
    }

    /// <summary>A replica's holding, to be changed.</summary>
    public Holding Change(int replica)
    {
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
            .. _unsavedWrites.Select(write => (StoredHistory.WriteRows + write.Id.Key, write.ToJson())),
            .. _order.Skip(_savedCommits).Select(write => ($"{StoredHistory.CommitRows}{write.Number}", write.CommitToJson())),
            .. _unsavedReplicas.Select(replica => (
                StoredHistory.ReplicaRows + _observer.Name(replica),
                new JObject { ["commits"] = At(replica).Commits, ["latest"] = At(replica).All.ToJson() })),
        ];
        _unsavedWrites.Clear();
        _unsavedReplicas.Clear();
        _savedCommits = _order.Count;
        return rows;
    }

    private WriteId? OwnCause(WriteId write) =>
        _writes[write].Causes.Latest.Where(cause => cause.Site == write.Site).Cast<WriteId?>().FirstOrDefault();

    // The knowledge check holds replicas to having each site's writes without gaps, so the latest ones say it all.
    private Holding ReadHolding((long Commits, StampVector Latest) stored)
    {
        var holding = new Holding();
        foreach (var write in _order.Take((int)stored.Commits))
            holding.Commit(write.Id);
        foreach (var latest in stored.Latest.Latest)
        {
            for (var id = (WriteId?)latest; id is { } held && !holding.Committed.Covers(held); id = OwnCause(held))
                holding.Add(held);
        }

        return holding;
    }
}
