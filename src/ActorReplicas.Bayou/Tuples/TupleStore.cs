using SQLitePCL;

namespace ActorReplicas.Bayou.Tuples;

/// <summary>What undoes one write.</summary>
/// <param name="Changes">In the order that they were made.</param>
/// <param name="Sequences">The AUTOINCREMENT sequences before it, which change without the hook being told.</param>
internal sealed record UndoRecord(RowChange[] Changes, IReadOnlyList<IReadOnlyList<object?>>? Sequences)
{
    public static readonly UndoRecord Nothing = new([], null);
}

/// <summary>A replica's data: it applies statements atomically, and takes them back exactly.</summary>
internal sealed class TupleStore : IDisposable
{
    private readonly Schema _schema;
    private readonly Connection _connection;
    private readonly ChangeRecorder _recorder;
    private readonly Table? _sequences;
    private bool _isDisposed;

    public TupleStore(Schema schema)
    {
        _schema = schema;
        var spare = SpareDatabases.Take(schema);
        _connection = spare ?? schema.Open();
        _sequences = schema[Table.Sequences];
        _recorder = new(_connection, schema);
        if (spare is not null)
            Load(schema.FirstRows!);
    }

    public QueryResult Query(Statement query, SqlBudget budget) => _connection.Run(SqlRole.Query, query, budget);

    /// <summary>What is wrong with a statement, as far as compiling it shows.</summary>
    public WriteFailure? Examine(SqlRole role, Statement statement)
    {
        try
        {
            _connection.Compile(role, statement.Sql);
            return null;
        }
        catch (WriteFailure failure)
        {
            return failure;
        }
    }

    /// <summary>Applies all of the statements, or none and throws <see cref="WriteFailure"/>.</summary>
    public UndoRecord Apply(IReadOnlyList<Statement> statements, SqlBudget budget)
    {
        if (statements.Count == 0)
            return UndoRecord.Nothing;
        var sequences = _sequences is null ? null : _connection.Run(_sequences.SelectAll);
        _connection.Run("BEGIN");
        try
        {
            foreach (var statement in statements)
                _connection.Run(SqlRole.Update, statement, budget);
            _connection.Run("COMMIT");
            return new([.. _recorder.Changes], sequences);
        }
        finally
        {
            _recorder.Changes.Clear();
            _connection.RollBack();
        }
    }

    public void Undo(IEnumerable<UndoRecord> latestFirst) => Rewrite(() =>
    {
        TakeBack(latestFirst);
        return _connection.Run("COMMIT");
    });

    /// <summary>Reads the data as they were before some writes, and leaves them as they are.</summary>
    public T Before<T>(IEnumerable<UndoRecord> latestFirst, Func<T> read) => Rewrite(() =>
    {
        TakeBack(latestFirst);
        return read();
    });

    public Snapshot Dump() => _schema.Dump(_connection);

    public void Load(Snapshot snapshot) => Rewrite(() =>
    {
        foreach (var table in _schema.Tables)
            Fill(table, snapshot.Tables.FirstOrDefault(stored => stored.Name == table.Name)?.Rows ?? []);
        return _connection.Run("COMMIT");
    });

    public void Dispose()
    {
        if (_isDisposed)
            return;
        _isDisposed = true;
        _recorder.Dispose();
        if (_schema.FirstRows is null)
            _connection.Dispose();
        else
            SpareDatabases.KeepOrClose(_schema, _connection);
    }

    private void TakeBack(IEnumerable<UndoRecord> latestFirst)
    {
        IReadOnlyList<IReadOnlyList<object?>>? sequences = null;
        foreach (var record in latestFirst)
        {
            sequences = record.Sequences ?? sequences;
            for (var index = record.Changes.Length - 1; index >= 0; index--)
            {
                var (table, added, removed) = record.Changes[index];

                // Putting the old row back replaces a new one with its row id.
                if (added is not null && !(table.HasRowId && Equals(added[0], removed?[0])))
                    _connection.Run(table.Delete, added);
                if (removed is not null)
                    _connection.Run(table.Insert, removed);
            }
        }

        if (sequences is not null)
            Fill(_sequences!, sequences);
    }

    private void Fill(Table table, IReadOnlyList<IReadOnlyList<object?>> rows)
    {
        _connection.Run(table.DeleteAll);
        foreach (var row in rows)
            _connection.Run(table.Insert, row);
    }

    /// <summary>Opens a transaction in which rows change only as told. It is rolled back unless the work commits it.</summary>
    private T Rewrite<T>(Func<T> work)
    {
        EnableSideEffects(false);
        _connection.Run("BEGIN");
        try
        {
            return work();
        }
        finally
        {
            _connection.RollBack();
            EnableSideEffects(true);
        }
    }

    private void EnableSideEffects(bool isOn)
    {
        // Switching makes SQLite compile every statement again, so it is done only where it matters.
        if (!_schema.HasSideEffects)
            return;
        _connection.Configure(raw.SQLITE_DBCONFIG_ENABLE_TRIGGER, isOn);
        _connection.Configure(raw.SQLITE_DBCONFIG_ENABLE_FKEY, isOn);
    }
}
