using System.Data.Common;
using ActorReplicas.Emulator.Storage;
using Microsoft.Data.Sqlite;
using static SQLitePCL.raw;

namespace ActorReplicas.Storage.Sql;

/// <summary>
/// A store in one file. It has a write-ahead log only while a run has it, so that readers and the run never wait for each other.
/// </summary>
internal sealed class SqliteDatabase : Database
{
    private const int SecondsToRefuse = 2;

    private readonly string _path;
    private FileStream? _lock;
    private SqliteConnection? _keeper;
    private bool _isWriting;

    public SqliteDatabase(string path, TimeSpan patience)
        : base("store-sqlite.conf", patience)
    {
        Name = $"the store '{path}'";
        if (string.IsNullOrWhiteSpace(path) || path.Contains('\0') || Path.EndsInDirectorySeparator(path)
            || Directory.Exists(path))
            throw new WrongStoreException($"{Name} is not the name of a file.");

        // Two names for one file must come to one lock.
        var file = new FileInfo(path);
        _path = (file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true)!).FullName;
    }

    public override string Name { get; }

    public override string ConnectionString => Address(SqliteOpenMode.ReadWrite, (int)Patience.TotalSeconds);

    public override void BeginWriting() => Attempt("written", () =>
    {
        // The log is folded into the file whenever its last connection closes, and the plug-in opens one for each write.
        _keeper = Open(SqliteOpenMode.ReadWrite);
        Query(_keeper, "PRAGMA journal_mode = WAL; BEGIN IMMEDIATE; COMMIT");
        _isWriting = true;
    });

    public override void Dispose()
    {
        using var held = _lock;
        using var keeper = _keeper;
        _lock = null;
        _keeper = null;

        // With a reader or a full disk this fails, and the log stays for the next to open the store.
        if (keeper is not null)
            sqlite3_exec(keeper.Handle, "PRAGMA journal_mode = DELETE");
    }

    /// <summary>
    /// A file of its own, since SQLite's locks cannot span the plug-in's connections. The system frees it when a process dies.
    /// </summary>
    protected override void Lock()
    {
        var path = _path + "-lock";
        if (!Directory.Exists(Path.GetDirectoryName(path)))
            throw new IOException("its folder does not exist");
        try
        {
            _lock = new FileStream(
                path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 1, FileOptions.DeleteOnClose);
        }
        catch (IOException failure) when (failure.HResult is 11 or 35 or unchecked((int)0x80070020))
        {
            // EWOULDBLOCK on Linux and on macOS, and a sharing violation on Windows.
            throw new SqliteException(null, SQLITE_BUSY);
        }
    }

    protected override DbConnection? OpenToRead()
    {
        if (!File.Exists(_path))
            return null;

        // SQLite takes a file of one byte for an empty database, and would write over it.
        if (new FileInfo(_path).Length == 1)
            throw new SqliteException(null, SQLITE_NOTADB);
        try
        {
            return BeginReading(SqliteOpenMode.ReadOnly);
        }
        catch (SqliteException failure) when (failure.SqliteExtendedErrorCode == SQLITE_READONLY_ROLLBACK)
        {
            // A kill left a transaction half done, and nobody can read until it has been undone.
            return BeginReading(SqliteOpenMode.ReadWrite);
        }
    }

    protected override DbConnection OpenToWrite() => Open(SqliteOpenMode.ReadWriteCreate);

    protected override bool HasHeader(DbConnection connection)
    {
        var names = Query(connection, "SELECT name FROM sqlite_master");
        if (names.Count > 0 && !names.Exists(name => name is ["replicas_header"]))
            throw new WrongStoreException($"{Name} is some other program's database. Name a new file.");
        return names.Count > 0;
    }

    protected override Exception? Explain(Exception failure) => (failure as SqliteException)?.SqliteErrorCode switch
    {
        SQLITE_BUSY or SQLITE_LOCKED => _isWriting ? Blocked() : InUse(),
        SQLITE_NOTADB => new WrongStoreException($"{Name} is not a database. Name a store, or for a run a new file."),
        SQLITE_CORRUPT => new IOException($"{Name} is damaged: SQLite cannot read it."),
        SQLITE_FULL => new IOException($"{Name} cannot be written: the disk is full."),
        SQLITE_IOERR => new IOException($"{Name} met a disk error. The disk may be full, or the file at a limit."),
        _ => null,
    };

    private SqliteConnection BeginReading(SqliteOpenMode mode)
    {
        var connection = Open(mode);
        try
        {
            Query(connection, "BEGIN; SELECT count(*) FROM sqlite_master");
            return connection;
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    private SqliteConnection Open(SqliteOpenMode mode)
    {
        var connection = new SqliteConnection(Address(mode, SecondsToRefuse));
        connection.Open();
        return connection;
    }

    private string Address(SqliteOpenMode mode, int seconds) =>
        new SqliteConnectionStringBuilder { DataSource = _path, Mode = mode, Pooling = false, DefaultTimeout = seconds }
            .ToString();
}
