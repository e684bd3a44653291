using System.Data;
using System.Data.Common;
using System.Globalization;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Hocon;
using Akka.Configuration;
using Newtonsoft.Json;

namespace ActorReplicas.Storage.Sql;

/// <summary>
/// The database around a journal: its lock, its header and its errors. All that can refuse a store only reads it.
/// </summary>
internal abstract class Database(string configFile, TimeSpan patience) : IDisposable
{
    private static readonly TimeSpan UsualPatience = TimeSpan.FromMinutes(2);

    /// <summary>How long the database may leave one request unanswered.</summary>
    public TimeSpan Patience { get; } = patience;

    /// <summary>For messages. It never has a password.</summary>
    public abstract string Name { get; }

    public abstract string ConnectionString { get; }

    public static Database At(string location, TimeSpan? patience = null) => PostgresAddress.IsMeant(location)
        ? new PostgresDatabase(location, patience ?? UsualPatience)
        : new SqliteDatabase(location, patience ?? UsualPatience);

    public string Settings(string key) => ConfigurationFactory.ParseString(ConfigFile.Text<Database>(configFile)).GetString(key);

    /// <summary>Keeps other runs out until disposed, then checks the header, or writes it and makes the tables.</summary>
    public void Claim(StoreHeader wanted, Func<StoreHeader, string?> differenceOf) => Attempt("opened", () =>
    {
        Lock();
        var found = Reading(ReadHeader);
        if (found is not null && differenceOf(found) is { } difference)
            throw new WrongStoreException($"{Name} {difference}. Name another store, or change the scenario.");
        if (found is null)
            Create(wanted);
    });

    public (StoreHeader Header, MemoryStore Rows) ReadAll()
    {
        (StoreHeader, MemoryStore)? all = null;
        Attempt("read", () => all = Reading<(StoreHeader, MemoryStore)?>(connection =>
            ReadHeader(connection) is { } header ? (header, ReadRows(connection).Table) : null));
        return all ?? throw new WrongStoreException($"{Name} does not exist, or is empty. Make one with replicas run --store.");
    }

    /// <summary>What a run that has claimed the store carries on from.</summary>
    public Replay Recover() => Reading(ReadRows)!;

    /// <summary>Throws if the lock that <see cref="Claim"/> took has been lost.</summary>
    public virtual void ConfirmClaim()
    {
    }

    /// <summary>Called once nothing can refuse the store any more.</summary>
    public virtual void BeginWriting()
    {
    }

    /// <summary>
    /// Format 1's rows are all valid in format 2. The new number keeps an older release from misreading those to come.
    /// </summary>
    public void UpgradeFormat() => Attempt("written", () =>
    {
        using var connection = OpenToWrite();
        Query(connection, "UPDATE replicas_header SET format = @p0 WHERE format < @p0", StoreHeader.Format);
    });

    /// <summary>Turns whatever the driver or the plug-in throws into one plain sentence.</summary>
    public void Attempt(string verb, Action action)
    {
        try
        {
            action();
        }
        catch (Exception failure) when (failure is not WrongStoreException)
        {
            var causes = Causes(failure).ToList();
            throw causes.Find(cause => cause is InvalidDataException or JsonException) is { } damage
                ? new IOException($"{Name} is damaged: {damage.Message.TrimEnd('.')}.")
                : causes.Select(Explain).FirstOrDefault(known => known is not null)
                    ?? new IOException($"{Name} cannot be {verb}: {causes[^1].Message.TrimEnd('.')}.");
        }
    }

    public abstract void Dispose();

    protected static List<object[]> Query(DbConnection connection, string sql, params object[] values)
    {
        using var command = connection.CreateCommand();
        command.CommandText = sql;
        foreach (var (index, value) in values.Index())
        {
            var parameter = command.CreateParameter();
            parameter.ParameterName = $"p{index}";
            parameter.Value = value;
            command.Parameters.Add(parameter);
        }

        using var reader = command.ExecuteReader();
        List<object[]> rows = [];
        do
        {
            while (reader.Read())
            {
                rows.Add(new object[reader.FieldCount]);
                reader.GetValues(rows[^1]);
            }
        }
        while (reader.NextResult());
        return rows;
    }

    protected IOException InUse() => new($"{Name} is in use by another process.");

    protected IOException Blocked() => new(
        $"{Name} gave no answer for {Quantities.Describe(Patience)}. Another program may hold a lock on it.");

    protected abstract void Lock();

    /// <summary>Null if there is no database yet.</summary>
    protected abstract DbConnection? OpenToRead();

    protected abstract DbConnection OpenToWrite();

    protected abstract bool HasHeader(DbConnection connection);

    /// <summary>A better account of a driver's failure, if there is one.</summary>
    protected abstract Exception? Explain(Exception failure);

    private static IEnumerable<Exception> Causes(Exception failure) =>
        failure.InnerException is { } cause ? Causes(cause).Prepend(failure) : [failure];

    private static long Whole(object value) => Convert.ToInt64(value, CultureInfo.InvariantCulture);

    // The plug-in never reads a row: it would use whichever serializer the row asks for, or load the type that it names.
    private static Replay ReadRows(DbConnection connection)
    {
        const string Snapshot =
            "SELECT sequence_number, serializer_id, manifest, snapshot FROM replicas_snapshot ORDER BY 1 DESC LIMIT 1";
        const string Entries =
            "SELECT sequence_number, identifier, manifest, message FROM replicas_journal WHERE sequence_number > @p0 ORDER BY 1";
        static Payload Read(object[] row) => row[1] is PayloadSerializer.Id or (long)PayloadSerializer.Id
            ? Payload.FromBytes(row[3] as byte[] ?? [], row[2] as string ?? "")
            : throw new InvalidDataException($"entry {Words.Number(Whole(row[0]))} is not in the store's own format");

        var replay = new Replay();
        var last = 0L;
        if (Query(connection, Snapshot) is [var snapshot])
            replay.StartFrom(last = Whole(snapshot[0]), Read(snapshot));
        foreach (var entry in Query(connection, Entries, last))
            replay.Add(Whole(entry[0]), Read(entry));
        return replay;
    }

    private T? Reading<T>(Func<DbConnection, T?> read)
    {
        using var connection = OpenToRead();
        return connection is null ? default : read(connection);
    }

    private StoreHeader? ReadHeader(DbConnection connection)
    {
        if (!HasHeader(connection))
            return null;
        if (Query(connection, "SELECT format FROM replicas_header") is not [[var format]])
            throw new InvalidDataException("it has no header");
        if (Whole(format) > StoreHeader.Format)
            throw new WrongStoreException(
                $"{Name} has format {format}, and this release reads up to format {StoreHeader.Format}. Use a newer release.");
        return StoreHeader.Parse((string)Query(connection, "SELECT header FROM replicas_header")[0][0]);
    }

    private void Create(StoreHeader header)
    {
        using var connection = OpenToWrite();
        using var transaction = connection.BeginTransaction(IsolationLevel.Serializable);
        Query(connection, Settings("tables"));
        Query(connection, "INSERT INTO replicas_header VALUES (@p0, @p1)", StoreHeader.Format, header.ToJson());
        transaction.Commit();
    }
}
