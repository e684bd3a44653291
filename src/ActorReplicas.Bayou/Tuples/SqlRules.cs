using static SQLitePCL.raw;

namespace ActorReplicas.Bayou.Tuples;

/// <summary>Whose SQL is running.</summary>
internal enum SqlRole
{
    /// <summary>The tuple store's own.</summary>
    Store,
    Schema,
    Update,
    Query,
}

/// <summary>Which SQL gives the same result on every replica. SQLite asks about each thing that a statement would do.</summary>
internal static class SqlRules
{
    public const string OnlyData = "only SELECT, INSERT, UPDATE and DELETE are allowed; tables belong in the schema";

    /// <summary>Why the action is refused, or null if it is allowed.</summary>
    public static string? Objection(SqlRole role, int action, string? first, string? second) => action switch
    {
        SQLITE_FUNCTION => ObjectionToFunction(second!.ToLowerInvariant()),
        SQLITE_PRAGMA => "PRAGMA reads or changes one replica's settings",
        SQLITE_ATTACH or SQLITE_DETACH => "ATTACH and DETACH reach files that other replicas do not have",
        SQLITE_TRANSACTION or SQLITE_SAVEPOINT => "a write is already one transaction, and cannot begin or end another",
        SQLITE_SELECT or SQLITE_RECURSIVE => null,
        SQLITE_INSERT or SQLITE_UPDATE or SQLITE_DELETE when role != SqlRole.Schema && first == "sqlite_master" => OnlyData,
        SQLITE_READ or SQLITE_INSERT or SQLITE_UPDATE or SQLITE_DELETE => ObjectionToTable(role, action, first!),
        SQLITE_CREATE_TABLE or SQLITE_CREATE_INDEX or SQLITE_CREATE_VIEW or SQLITE_CREATE_TRIGGER or SQLITE_REINDEX
            when role == SqlRole.Schema => null,
        _ when role == SqlRole.Schema => "a schema can only create ordinary tables, indexes, views and triggers, and fill them",
        _ => OnlyData,
    };

    private static string? ObjectionToTable(SqlRole role, int action, string table)
    {
        var isInternal = table.StartsWith("sqlite_", StringComparison.OrdinalIgnoreCase) ||
                         table.StartsWith("pragma_", StringComparison.OrdinalIgnoreCase);
        var isAllowed = role == SqlRole.Schema
            ? table is "sqlite_master" or "sqlite_sequence"
            : action == SQLITE_READ && table == "sqlite_sequence";
        return isInternal && !isAllowed ? $"{table} belongs to one replica's own database" : null;
    }

    private static string? ObjectionToFunction(string name) => name switch
    {
        "random" or "randomblob" => $"{name}() would differ between replicas; choose the value in the client and pass it in",
        "current_time" or "current_date" or "current_timestamp" => DateFunctions.Objection(name.ToUpperInvariant()),
        "changes" or "total_changes" or "last_insert_rowid" =>
            $"{name}() depends on what a replica has undone and redone; select the row instead",
        _ when name is "load_extension" or "fts3_tokenizer" or "fts5" or "fts5_source_id" or "rtreecheck" ||
               name.StartsWith("sqlite_", StringComparison.Ordinal) => $"{name}() depends on one replica's own SQLite",
        _ => null,
    };
}
