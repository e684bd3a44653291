namespace ActorReplicas.Bayou.Tuples;

/// <summary>
/// How to copy a table's rows out and back exactly. A whole row is its row id, if it has one, and its stored columns.
/// </summary>
internal sealed class Table
{
    public const string Sequences = "sqlite_sequence";

    private static readonly string[] RowIdNames = ["rowid", "_rowid_", "oid"];

    public Table(Connection connection, string name, bool hasRowId)
    {
        var all = connection.Run("SELECT cid, name, hidden FROM pragma_table_xinfo(?)", name)
            .Select(row => (Index: (int)(long)row[0]!, Name: (string)row[1]!, IsStored: row[2] is 0L))
            .ToList();
        var stored = all.FindAll(column => column.IsStored);
        var key = hasRowId ? [] : ReadKey(connection, name);
        string[] rowId = hasRowId
            ? [RowIdNames.Except(all.Select(column => column.Name), StringComparer.OrdinalIgnoreCase).FirstOrDefault()
               ?? throw new WriteFailure($"table {name} has columns named rowid, _rowid_ and oid; rename one")]
            : [];
        string[] whole = [.. rowId, .. stored.Select(column => Quote(column.Name))];
        string[] identity = [.. rowId, .. key.Select(column => column.Term)];

        Name = name;
        WholeRow = [.. rowId, .. stored.Select(column => column.Name)];
        HasRowId = hasRowId;
        SelectSome = $"SELECT * FROM {Quote(name)} ORDER BY {string.Join(',', identity)} LIMIT ?";
        StoredColumns = [.. stored.Select(column => column.Index)];
        KeyColumns = [.. key.Select(column => column.Index)];
        SelectAll = $"SELECT {string.Join(',', whole)} FROM {Quote(name)} ORDER BY {string.Join(',', identity)}";
        Insert = $"REPLACE INTO {Quote(name)} ({string.Join(',', whole)}) VALUES ({string.Join(',', whole.Select(_ => '?'))})";
        DeleteAll = $"DELETE FROM {Quote(name)}";
        Delete = $"{DeleteAll} WHERE {string.Join(" AND ", identity.Select(column => $"{column} = ?"))}";
    }

    public string Name { get; }

    public bool HasRowId { get; }

    /// <summary>The names of the values in a whole row.</summary>
    public IReadOnlyList<string> WholeRow { get; }

    public int[] StoredColumns { get; }

    /// <summary>The primary key of a table without row ids.</summary>
    public int[] KeyColumns { get; }

    public string SelectAll { get; }

    /// <summary>The first rows as users see them, for a report.</summary>
    public string SelectSome { get; }

    public string Insert { get; }

    public string Delete { get; }

    public string DeleteAll { get; }

    // A key can have another collation than its column, and only its own tells its rows apart.
    private static List<(int Index, string Term)> ReadKey(Connection connection, string table) => [.. connection
        .Run(
            """
            SELECT part.cid, part.name, part.coll FROM pragma_index_list(?) list, pragma_index_xinfo(list.name) part
            WHERE list.origin = 'pk' AND part.key ORDER BY part.cid, part.seqno
            """,
            table)
        .Select(row => ((int)(long)row[0]!, $"{Quote((string)row[1]!)} COLLATE {Quote((string)row[2]!)}"))];

    private static string Quote(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
}
