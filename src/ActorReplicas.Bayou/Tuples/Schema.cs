using ActorReplicas.Protocols;
using ActorReplicas.Sandbox;

namespace ActorReplicas.Bayou.Tuples;

/// <summary>A part of a schema is wrong.</summary>
internal sealed class SchemaException(int part, string message) : Exception(message)
{
    /// <summary>Its index among the parts.</summary>
    public int Part { get; } = part;
}

/// <summary>A collection's tables and first rows, checked and examined once for all replicas.</summary>
internal sealed class Schema
{
    private readonly IReadOnlyList<string> _parts;
    private readonly Dictionary<string, Table> _byName;

    /// <exception cref="SchemaException">The SQL is wrong, or could differ between replicas.</exception>
    public Schema(IReadOnlyList<string> parts)
    {
        _parts = parts;
        using var connection = new Connection();
        for (var part = 0; part < parts.Count; part++)
        {
            try
            {
                connection.RunSchema(parts[part]);
                Tables = ReadTables(connection);
                RefuseVaryingDefaults(connection);
            }
            catch (Exception failure) when (failure is WriteFailure or RunawayException)
            {
                throw new SchemaException(part, failure.Message);
            }
        }

        _byName = Tables.ToDictionary(table => table.Name);
        HasSideEffects = connection
            .Run("SELECT 1 FROM sqlite_master WHERE type = 'trigger' OR EXISTS (SELECT 1 FROM pragma_foreign_key_list(name))")
            .Count > 0;
        FirstRows = SpareDatabases.IsSmall(connection) ? Dump(connection) : null;
    }

    /// <summary>By name, but with the AUTOINCREMENT sequences last, since filling the others moves them.</summary>
    public IReadOnlyList<Table> Tables { get; } = [];

    /// <summary>Whether there are triggers or foreign keys, which must be off while rows are put back.</summary>
    public bool HasSideEffects { get; }

    /// <summary>What a new database holds, or null if that is too much to keep a copy of.</summary>
    public Snapshot? FirstRows { get; }

    /// <summary>Equal for schemas whose text is equal.</summary>
    public ulong Fingerprint => _parts.Aggregate(0UL, StableHash.Mix);

    public Table? this[string name] => _byName.GetValueOrDefault(name);

    public Connection Open()
    {
        var connection = new Connection();
        foreach (var part in _parts)
            connection.RunSchema(part);
        return connection;
    }

    public Snapshot Dump(Connection connection) =>
        new([.. Tables.Select(table => new TableRows(table.Name, connection.Run(table.SelectAll)))]);

    private static Table[] ReadTables(Connection connection) => [.. connection
        .Run($"""
            SELECT name, wr FROM pragma_table_list WHERE schema = 'main' AND type = 'table' AND name <> 'sqlite_schema'
            ORDER BY name = '{Table.Sequences}', name
            """)
        .Select(row => new Table(connection, (string)row[0]!, hasRowId: row[1] is 0L))];

    // The authorizer never sees a column's default, so each is tried as a query.
    private void RefuseVaryingDefaults(Connection connection)
    {
        const string Defaults = "SELECT name, dflt_value FROM pragma_table_xinfo(?) WHERE dflt_value IS NOT NULL";
        foreach (var (table, column) in Tables.SelectMany(table => connection.Run(Defaults, table.Name), ValueTuple.Create))
        {
            try
            {
                connection.Run(SqlRole.Query, new($"SELECT {column[1]}"), SqlBudget.ForWrite());
            }
            catch (WriteFailure failure)
            {
                // A bare word is a default but not a query.
                if (failure.IsRefusal)
                    throw WriteFailure.Refusal($"the default of {table.Name}.{column[0]}: {failure.Message}");
            }
        }
    }
}
