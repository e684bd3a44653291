using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Storage.Sql;

/// <summary>A store in SQLite or PostgreSQL. Reads come from a copy in memory, and the run does not wait for writes.</summary>
internal sealed class SqlStore : IStore, IDisposable
{
    /// <summary>Characters in the live rows. A snapshot of them is one value, which both databases hold to 1 GB.</summary>
    private const long MostLive = 300_000_000;

    private readonly RowTable _table = new();
    private readonly Database _database;
    private readonly Journal? _journal;
    private readonly Backlog? _backlog;

    /// <summary>Opens the store, or makes it. One that is refused stays as it was.</summary>
    /// <exception cref="WrongStoreException">It is not a store for this header.</exception>
    /// <exception cref="IOException">It is in use, unreachable or damaged.</exception>
    public SqlStore(string location, StoreHeader header)
    {
        _database = Database.At(location);
        try
        {
            _database.Claim(header);
            var journal = _journal = new Journal(_database);
            _database.Attempt("read", () => _table.Apply(journal.Recover()));
            _database.BeginWriting();
            _backlog = new Backlog(entry => _database.Attempt("written", () => journal.Write(entry)));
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

    public IReadOnlyDictionary<string, JToken> Read(string owner) => _table.Read(owner);

    public void Append(IReadOnlyList<Row> rows)
    {
        StoredRow[] stored = [.. rows.Select(StoredRow.Of)];
        _table.Apply(stored);
        if (_table.Size > MostLive)
            throw new IOException($"{_database.Name} is full: a store holds {Words.Number(MostLive)} characters of live rows.");
        _backlog!.Add(stored);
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
