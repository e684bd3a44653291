using System.Data.Common;
using Npgsql;

namespace ActorReplicas.Storage.Sql;

/// <summary>A store as three tables in the connection's current schema, beside whatever else is there.</summary>
internal sealed class PostgresDatabase(string location) : Database("store-postgres.conf")
{
    private readonly NpgsqlConnectionStringBuilder _address = PostgresAddress.Parse(location);
    private NpgsqlConnection? _lock;

    public override string Name => $"the store in PostgreSQL at {_address.Host}:{_address.Port}/{_address.Database}"
        + (_address.SearchPath is { } schema ? $" ({schema})" : "");

    public override string ConnectionString => _address.ToString();

    public override void Dispose()
    {
        using var pooled = new NpgsqlConnection(ConnectionString);
        NpgsqlConnection.ClearPool(pooled);
        _lock?.Dispose();
    }

    /// <summary>
    /// The server frees an advisory lock when its session ends, which takes it a moment after a process has gone.
    /// </summary>
    protected override void Lock()
    {
        _lock = Open();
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
        NpgsqlException { InnerException: { } cause } =>
            new IOException($"{Name} cannot be reached: {cause.Message.TrimEnd('.')}."),
        _ => null,
    };

    /// <summary>Outside the pool, so that closing it ends its session, with any lock or transaction.</summary>
    private NpgsqlConnection Open()
    {
        var connection = new NpgsqlConnection(new NpgsqlConnectionStringBuilder(ConnectionString) { Pooling = false }.ToString());
        connection.Open();
        return connection;
    }
}
