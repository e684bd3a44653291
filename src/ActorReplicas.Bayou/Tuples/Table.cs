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
        var all = connection.Run("SELECT cid, name, pk, hidden FROM pragma_table_xinfo(?)", name)
            .Select(row => (Index: (int)(long)row[0]!, Name: (string)row[1]!, IsKey: row[2] is not 0L, IsStored: row[3] is 0L))
            .ToList();
        var stored = all.FindAll(column => column.IsStored);
        var key = all.FindAll(column => column.IsKey && !hasRowId);
        string[] rowId = hasRowId
            ? [RowIdNames.Except(all.Select(column => column.Name), StringComparer.OrdinalIgnoreCase).FirstOrDefault()
               ?? throw new WriteFailure($"table {name} has columns named rowid, _rowid_ and oid; rename one")]
            : [];
        string[] whole = [.. rowId, .. stored.Select(column => Quote(column.Name))];
        string[] identity = [.. rowId, .. key.Select(column => Quote(column.Name))];

        Name = name;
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

    public int[] StoredColumns { get; }

    /// <summary>The primary key of a table without row ids.</summary>
    public int[] KeyColumns { get; }

    public string SelectAll { get; }

    /// <summary>The first rows as users see them, for a report.</summary>
    public string SelectSome { get; }

    public string Insert { get; }

    public string Delete { get; }

    public string DeleteAll { get; }

    private static string Quote(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
}
