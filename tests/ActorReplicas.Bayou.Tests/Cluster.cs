using ActorReplicas.Bayou.Tuples;
using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Bayou.Tests;

/// <summary>A replica with its disk, its committer if it is the primary, and what it has told the observer.</summary>
internal sealed class Server : IEffects, IDisposable
{
    private readonly DataCollection _collection;
    private readonly Queue<Write> _uncommitted = new();
    private Committer _committer;

    public Server(DataCollection collection, int site)
    {
        (_collection, Site) = (collection, site);
        Restart();
    }

    public int Site { get; set; }
    public BayouReplica Replica { get; private set; }
    public Dictionary<string, string> Disk { get; set; } = [];
    public List<Fact> Facts { get; } = [];
    public List<SyncMessage> Outbox { get; } = [];
    public HashSet<string> Paths { get; } = [];
    public bool CommitsAtOnce { get; set; } = true;
    public bool IsStoring => true;

    public void Send(SyncMessage message) => Outbox.Add(message);

    public void Reached(string path) => Paths.Add(path);

    public void Store(string key, JToken value)
    {
        if (value is null)
            Disk.Remove(key);
        else
            Disk[key] = JsonValues.Canonical(value);
    }

    public void Observe(Fact fact)
    {
        Facts.Add(fact);
        foreach (var write in (fact as CommitWanted)?.Writes ?? [])
            _uncommitted.Enqueue(write);
    }

    public void Restart()
    {
        Replica?.Dispose();
        var stored = Disk.ToDictionary(row => row.Key, row => JsonValues.Parse(row.Value));
        Replica = new(new(Site, new ItemCatalog()) { Stored = stored }, _collection);
        _committer = new(CommitterStart.Of(Replica.Log), _collection.Access?.Verifier);
        _uncommitted.Clear();
        if (Replica.IsPrimary)
            Observe(new CommitWanted([.. Replica.Log.Tentative]));
    }

    public List<Fact> Do(Command command, double seconds = 0)
    {
        var before = Facts.Count;
        Replica.Execute(command, TimeSpan.FromSeconds(seconds), this);
        if (CommitsAtOnce)
            RunCommitter();
        return Facts[before..];
    }

    public Fact Write(string sql, double seconds = 0, Client client = null) =>
        Do(new Submit(new([new(sql)]), client), seconds)[0];

    public Outcome Try(WriteBody write) => Do(new Submit(write)).OfType<WriteExecuted>().First().Outcome;

    public string Rows(string sql, View view = View.Full) => SqlValues.Describe(Replica.Views.Query(new(sql), view).Rows);

    public void RunCommitter()
    {
        var commit = _committer.Decide(_uncommitted);
        _uncommitted.Clear();
        Replica.Execute(commit, TimeSpan.Zero, this);
    }

    /// <summary>Delivers one batch, and returns what is sent in answer.</summary>
    public List<SyncMessage> Receive(int session, IEnumerable<SyncMessage> batch)
    {
        foreach (var message in batch)
            Replica.Receive(session, message, this);
        Replica.EndBatch(this);
        if (CommitsAtOnce)
            RunCommitter();
        return Sent();
    }

    public List<SyncMessage> Begin(int session)
    {
        Replica.Pull(session, this);
        return Sent();
    }

    public void Dispose() => Replica.Dispose();

    private List<SyncMessage> Sent()
    {
        List<SyncMessage> sent = [.. Outbox];
        Outbox.Clear();
        return sent;
    }
}

/// <summary>Servers joined by hand. The first is the primary.</summary>
internal sealed class Cluster(DataCollection collection, int size) : IDisposable
{
    private int _sessions;

    public Cluster(int size, params string[] schema)
        : this(new DataCollection(new(schema)), size)
    {
    }

    public Server[] Servers { get; } = [.. Enumerable.Range(0, size).Select(site => new Server(collection, site))];

    public Server this[int index] => Servers[index];

    public int NewSession() => ++_sessions;

    /// <summary>Runs a session, and returns all that the sender sent.</summary>
    public List<SyncMessage> Pull(int receiver, int from, Func<List<SyncMessage>, IEnumerable<SyncMessage>> network = null)
    {
        var session = NewSession();
        List<SyncMessage> sent = [];
        for (var asked = this[receiver].Begin(session); asked.Count > 0;)
        {
            var answer = this[from].Receive(session, asked);
            sent.AddRange(answer);
            asked = this[receiver].Receive(session, network?.Invoke(answer) ?? answer);
        }

        this[receiver].Replica.Close(session, this[receiver]);
        return sent;
    }

    public void Settle()
    {
        for (var other = 1; other < size; other++)
            Pull(0, other);
        this[0].RunCommitter();
        for (var other = 1; other < size; other++)
            Pull(other, 0);
    }

    public void Dispose() => Array.ForEach(Servers, server => server.Dispose());
}
