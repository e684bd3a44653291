using System.Data.Common;
using Npgsql;

namespace ActorReplicas.Storage.Sql;

/// <summary>A store as three tables in the connection's current schema, beside whatever else is there.</summary>
internal sealed class PostgresDatabase(string location, TimeSpan patience) : Database("store-postgres.conf", patience)
{
    private readonly NpgsqlConnectionStringBuilder _address = PostgresAddress.Parse(location);
    private NpgsqlConnection? _lock;

    public override string Name => $"the store in PostgreSQL at {PostgresAddress.Place(_address)}/{_address.Database}"
        + (_address.SearchPath is { } schema ? $" ({schema})" : "");

    /// <summary>Without a pool, closing a connection ends its session, and none lies idle for the server to end.</summary>
    public override string ConnectionString =>
        new NpgsqlConnectionStringBuilder(_address.ToString()) { Pooling = false, CommandTimeout = (int)Patience.TotalSeconds }
            .ToString();

    public override void Dispose() => _lock?.Dispose();

    /// <summary>
    /// The lock may still be lost between this and the write. If another run gets in just then, both want the same entry number,
    /// and the journal's key fails the later one.
    /// </summary>
    public override void ConfirmClaim()
    {
        try
        {
            if (Query(_lock!, "SELECT 1 FROM pg_locks WHERE locktype = 'advisory' AND pid = pg_backend_pid()").Count > 0)
                return;
        }
        catch (Exception failure) when (failure is NpgsqlException or InvalidOperationException)
        {
            // The session has ended, and its lock with it.
        }

        throw new IOException("the session that kept other runs out has ended, so this run stops writing");
    }

    /// <summary>
    /// The server frees an advisory lock when its session ends, which takes it a moment after a process has gone.
    /// </summary>
    protected override void Lock()
    {
        _lock = Open();
        Query(_lock, "SELECT set_config(name, '0', false) FROM pg_settings WHERE name = 'idle_session_timeout'");
        Query(_lock,
            "SET lock_timeout = '1s'; SELECT 1 FROM pg_advisory_lock(hashtext('replicas store'), hashtext(current_schema()))");
    }

    protected override DbConnection OpenToRead()
    {
        var connection = Open();
        Query(connection, "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY; SET lock_timeout = '2s'");
        return connection;
    }

    protected override DbConnection OpenToWrite() => Open();

    protected override bool HasHeader(DbConnection connection) =>
        Query(connection,
            "SELECT 1 FROM pg_tables WHERE schemaname = current_schema() AND tablename = 'replicas_header'").Count > 0;

    protected override Exception? Explain(Exception failure) => failure switch
    {
        PostgresException { SqlState: PostgresErrorCodes.LockNotAvailable } => InUse(),
        PostgresException { SqlState: PostgresErrorCodes.DiskFull } =>
            new IOException($"{Name} cannot be written: the disk is full."),
        PostgresException refusal => new IOException($"{Name} cannot be used: {refusal.MessageText}."),
        NpgsqlException { InnerException: TimeoutException } when _lock is not null => Blocked(),
        NpgsqlException { InnerException: { } cause } =>
            new IOException($"{Name} cannot be reached: {cause.Message.TrimEnd('.')}."),
        _ => null,
    };

    private NpgsqlConnection Open()
    {
        var connection = new NpgsqlConnection(ConnectionString);
        connection.Open();
        return connection;
    }
}
