using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Hocon;

namespace ActorReplicas.Storage.Sql;

/// <summary>A store in SQLite or PostgreSQL. Reads come from a copy in memory, and the run does not wait for writes.</summary>
internal sealed class SqlStore : IStore, IDisposable
{
    /// <summary>Characters in the live rows. A snapshot of them is one value, which both databases hold to 1 GB.</summary>
    private const long MostLive = 300_000_000;

    private readonly MemoryStore _table = new();
    private readonly Database _database;
    private readonly Journal? _journal;
    private readonly Backlog? _backlog;

    /// <summary>Opens the store, or makes it. One that is refused stays as it was.</summary>
    /// <param name="location">A file or a connection string.</param>
    /// <param name="header">What the store must be of.</param>
    /// <param name="scenario">The scenario that is to carry on from it, whose kind of replica may object.</param>
    /// <param name="patience">How long the database may leave a request unanswered, if not the usual time.</param>
    /// <exception cref="WrongStoreException">It is not a store for this header.</exception>
    /// <exception cref="IOException">It is in use, unreachable or damaged.</exception>
    public SqlStore(string location, StoreHeader header, Scenario? scenario = null, TimeSpan? patience = null)
    {
        _database = Database.At(location, patience);
        try
        {
            _database.Claim(header, stored => stored.Difference(header) ?? scenario?.Kind.DifferenceFrom(stored));
            var journal = _journal = new Journal(_database);
            _database.Attempt("read", () =>
            {
                var replay = _database.Recover();
                _table.Append([.. replay.Table.All]);
                journal.ContinueFrom(replay);
            });
            if (scenario?.Kind.ObjectionTo(_table, scenario) is { } objection)
                throw new WrongStoreException($"{_database.Name} {objection}. Name another store, or change the scenario.");
            _database.BeginWriting();
            _database.UpgradeFormat();
            _backlog = new Backlog(entry => _database.Attempt("written", () =>
            {
                _database.ConfirmClaim();
                journal.Write(entry);
            }));
        }
        catch
        {
            Dispose();
            throw;
        }

        IsContinued = _table.Size > 0;
    }

    public bool OutlivesRun => true;

    /// <summary>Whether an earlier run left anything in it.</summary>
    public bool IsContinued { get; }

    public static SqlStore For(Scenario scenario, string location) =>
        new(location, new StoreHeader(scenario.Kind.Protocol, scenario.Roster, scenario.Kind.StoreDetails), scenario);

    /// <summary>Reads a store as of one moment, without the lock, even while a run is writing it.</summary>
    public static (StoreHeader Header, IStore Rows) Peek(string location)
    {
        using var database = Database.At(location);
        return database.ReadAll();
    }

    public IReadOnlyDictionary<string, string> Read(string owner) => _table.Read(owner);

    public void Append(IReadOnlyList<Row> rows)
    {
        _table.Append(rows);
        if (_table.Size > MostLive)
            throw new IOException($"{_database.Name} is full: a store holds {Words.Number(MostLive)} characters of live rows.");
        _backlog!.Add([.. rows]);
    }

    /// <summary>Returns when every event so far is on disk.</summary>
    public void Flush() => _backlog!.Flush();

    public void Dispose()
    {
        _backlog?.Dispose();
        _journal?.Dispose();
        _database.Dispose();
    }
}
