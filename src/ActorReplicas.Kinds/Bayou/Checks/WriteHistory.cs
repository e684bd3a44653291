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
    private const string WriteRows = "write/";
    private const string CommitRows = "commit/";
    private const string ReplicaRows = "replica/";

    private readonly Observer _observer;
    private readonly Dictionary<WriteId, WriteRecord> _writes = [];
    private readonly Dictionary<string, WriteRecord> _named = [];
    private readonly Dictionary<int, WriteRecord> _latestOfSite = [];
    private readonly List<WriteRecord> _order = [];
    private readonly Holding[] _holdings;
    private readonly List<WriteRecord> _unsavedWrites = [];
    private readonly SortedSet<int> _unsavedReplicas = [];
    private int _savedCommits;

    public WriteHistory(Observer observer, IReadOnlyDictionary<string, JToken> stored)
    {
        _observer = observer;
        foreach (var write in Under(WriteRows).Select(WriteRecord.FromJson).OrderBy(write => write.Id))
            Add(write);
        while (stored.TryGetValue($"{CommitRows}{_order.Count + 1}", out var commit))
        {
            var write = _writes[WriteId.FromJson(commit["write"]!)];
            write.Final = WriteRecord.OutcomeFromJson(commit["final"]);
            Commit(write, commit["rejected"] is not null);
        }

        _holdings = [.. observer.Run.Roster.Names.Select(name => ReadHolding(stored.GetValueOrDefault(ReplicaRows + name)))];
        _unsavedWrites.Clear();
        _savedCommits = _order.Count;

        IEnumerable<JToken> Under(string prefix) =>
            stored.Where(row => row.Key.StartsWith(prefix, StringComparison.Ordinal)).Select(row => row.Value);
    }

    public IReadOnlyList<WriteRecord> Order => _order;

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
            .. _unsavedWrites.Select(write => (WriteRows + write.Id.Key, write.ToJson())),
            .. _order.Skip(_savedCommits).Select(write => ($"{CommitRows}{write.Number}", write.CommitToJson())),
            .. _unsavedReplicas.Select(replica => (
                ReplicaRows + _observer.Name(replica),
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
    private Holding ReadHolding(JToken? json)
    {
        var holding = new Holding();
        if (json is null)
            return holding;
        foreach (var write in _order.Take((int)json["commits"]!))
            holding.Commit(write.Id);
        foreach (var latest in StampVector.FromJson(json["latest"]!).Latest)
        {
            for (var id = (WriteId?)latest; id is { } held && !holding.Committed.Covers(held); id = OwnCause(held))
                holding.Add(held);
        }

        return holding;
    }
}
