using ActorReplicas.Bayou.Flaws;
using ActorReplicas.Bayou.Tuples;
using ActorReplicas.Protocols;
using CsCheck;

namespace ActorReplicas.Bayou.Tests;

/// <summary>Random lossy histories, with both views of every replica compared with its log executed from scratch.</summary>
public class HistoryTests
{
    // Everything that makes undo hard: sequences, hidden row ids, REPLACE, cascades, triggers and generated columns.
    private static readonly DataCollection Collection = new(new([
        "CREATE TABLE a (id INTEGER PRIMARY KEY AUTOINCREMENT, n INTEGER UNIQUE, twice AS (n * 2), v)",
        "CREATE TABLE b (parent REFERENCES a ON DELETE CASCADE, rowid REAL)",
        "CREATE TABLE c (v, up AS (upper(k)), k TEXT, j INTEGER, PRIMARY KEY (j, k)) WITHOUT ROWID",
        "CREATE TABLE d (k TEXT COLLATE NOCASE, j COLLATE RTRIM, PRIMARY KEY (j COLLATE NOCASE, k COLLATE BINARY)) WITHOUT ROWID",
        "CREATE TRIGGER audit AFTER UPDATE ON a BEGIN INSERT INTO b VALUES (new.id, old.n); END",
        "INSERT INTO a (n) VALUES (0)",
    ]));

    private static readonly string[] Updates =
    [
        "INSERT INTO a (n, v) VALUES (?, x'')", "REPLACE INTO a (n, v) VALUES (?, CAST(x'ff00' AS TEXT))",
        "UPDATE a SET n = n * 3 + ?, v = 9e999", "DELETE FROM a WHERE n % 3 = ? % 3", "UPDATE b SET oid = oid + 100 + ?",
        "INSERT INTO b SELECT id, ? FROM a LIMIT 2", "DELETE FROM b WHERE ? = 1", "REPLACE INTO c VALUES (1.0, '', ?)",
        "UPDATE c SET k = k || ?, j = j + 1, v = '2020-01-01T00:00:00Z'", "DELETE FROM c WHERE j = ?",
        "INSERT INTO c SELECT 0.1 + count(*), 'n' || char(0), ? FROM b", "INSERT INTO b VALUES (?, -0.0)",
        "REPLACE INTO d VALUES (substr('aAbBa', ? + 1, 1), 'x')", "REPLACE INTO d VALUES ('a', substr('x    ', 1, ? + 1))",
    ];

    [Fact]
    public void Both_views_always_equal_the_log_executed_from_scratch()
    {
        var reached = Enumerable.Range(1, 40).SelectMany(seed => new History(Collection, seed).Run()).ToHashSet();

        Assert.Superset(
            new HashSet<string>
            {
                "writes rolled back", "log truncated", "checkpoint installed", "tentative writes redone over a checkpoint",
                "writes after a gap dropped",
            },
            reached);
    }

    [Fact]
    public void The_comparison_catches_a_replica_that_never_rolls_back() =>
        Assert.ThrowsAny<Xunit.Sdk.EqualException>(() => new History(SkipRollback.Break(Collection), 1).Run());

    private sealed class History(DataCollection collection, int seed)
    {
        private const int Size = 4;

        private readonly PCG _random = new(1, (ulong)seed);
        private readonly Cluster _cluster = new(collection, Size);
        private readonly List<(int Session, int From, int To, SyncMessage Message)> _inFlight = [];
        private readonly SortedDictionary<long, Write> _commits = [];
        private readonly Dictionary<WriteId, HashSet<WriteId>> _causes = [];

        public List<string> Run()
        {
            using var cluster = _cluster;
            cluster[0].CommitsAtOnce = false;
            for (var step = 0; step < 90; step++)
                Check(Step(Next(Size), step));
            cluster.Settle();
            Array.ForEach(cluster.Servers, Check);
            Assert.All(cluster.Servers, server => Assert.Equal(_causes.Count, server.Replica.Log.Knowledge.Commits));
            return [.. cluster.Servers.SelectMany(server => server.Paths)];
        }

        private int Next(int count) => (int)_random.Next((uint)count);

        private Server Step(int site, int time)
        {
            var server = _cluster[site];
            switch (Next(20))
            {
                case < 5:
                    var seen = Log(server).Select(write => write.Id).ToHashSet();
                    _causes.Add(((WriteAccepted)server.Do(new Submit(RandomWrite()), time - site * 9)[0]).Write.Id, seen);
                    break;
                case < 9:
                    var session = _cluster.NewSession();
                    Post(session, site, (site + 1 + Next(Size - 1)) % Size, server.Begin(session));
                    break;
                case < 15 when _inFlight.Count > 0:
                    return Deliver(_inFlight[Next(_inFlight.Count)]);
                case 15:
                    server.Restart();
                    break;
                case 16:
                    server.Do(new Truncate());
                    break;
                case 17:
                    _cluster.Pull(site, (site + 1) % Size, sent => sent.Where(_ => Next(6) > 0));
                    break;
                default:
                    _cluster[0].RunCommitter();
                    return _cluster[0];
            }

            return server;
        }

        private Server Deliver((int Session, int From, int To, SyncMessage Message) first)
        {
            var batch = _inFlight.Where(sent => (sent.Session, sent.To) == (first.Session, first.To) && Next(8) > 0)
                .OrderBy(_ => Next(3)).ToList();
            // What stays in flight will be delivered again.
            batch.FindAll(_ => Next(4) > 0).ForEach(sent => _inFlight.Remove(sent));
            Post(first.Session, first.To, first.From,
                _cluster[first.To].Receive(first.Session, batch.Select(sent => sent.Message)));
            return _cluster[first.To];
        }

        private void Post(int session, int from, int to, List<SyncMessage> messages) =>
            _inFlight.AddRange(messages.Where(_ => Next(10) > 0).Select(message => (session, from, to, message)));

        private WriteBody RandomWrite()
        {
            WriteBody write =
                new([.. Enumerable.Range(0, 1 + Next(2)).Select(_ => new Statement(Updates[Next(Updates.Length)], Next(5)))]);
            return Next(5) > 0 ? write : write with
            {
                Check = new(new("SELECT count(*) % 2 FROM a"), [[0L]]),
                Merge = "return query('SELECT oid AS o FROM b LIMIT 1').map(r => `DELETE FROM b WHERE oid = ${r.o + data.n}`)",
                DataJson = $$"""{"n":{{Next(2)}}}""",
            };
        }

        private List<Write> Log(Server server) =>
            [.. _commits.Values.Take((int)server.Replica.Log.Knowledge.Commits),
                .. server.Replica.Log.Tentative.OrderBy(write => write.Id)];

        private void Check(Server server)
        {
            foreach (var entry in server.Facts.OfType<WriteCommitted>().Select(fact => fact.Entry))
                Assert.Equal(
                    entry.Write.Id, (_commits.TryAdd(entry.Number, entry.Write) ? entry.Write : _commits[entry.Number]).Id);
            server.Facts.Clear();

            var log = Log(server);
            Assert.All(
                log.Index(), at => Assert.Subset(log.Take(at.Index).Select(write => write.Id).ToHashSet(), _causes[at.Item.Id]));
            Assert.Equal(
                Replay(log.Take((int)server.Replica.Log.Knowledge.Commits)), Text(server.Replica.Views.Dump(View.Committed)));
            Assert.Equal(Replay(log), Text(server.Replica.Views.Dump(View.Full)));
        }

        private string Replay(IEnumerable<Write> log)
        {
            using var store = new TupleStore(collection.Schema);
            foreach (var write in log)
                collection.Execute(new(write), store);
            return Text(store.Dump());
        }

        private static string Text(Snapshot data) => data.ToJson().ToString(Newtonsoft.Json.Formatting.None);
    }
}
