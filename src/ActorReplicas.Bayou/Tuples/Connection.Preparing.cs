using SQLitePCL;
using static SQLitePCL.raw;

namespace ActorReplicas.Bayou.Tuples;

internal sealed partial class Connection
{
    private string? _objection;
    private bool _wasAsked;

    /// <summary>Compiles a statement without running it.</summary>
    /// <exception cref="WriteFailure">It is refused or wrong.</exception>
    public void Compile(SqlRole role, string sql) => Prepare(role, sql);

    /// <summary>Runs each of the statements in a part of a schema.</summary>
    public void RunSchema(string sql)
    {
        _role = SqlRole.Schema;
        while (PrepareFirst(sql, out sql) is { } statement)
        {
            using (statement)
                Step(new(statement, []), [], SqlBudget.ForRead());
        }
    }

    private Prepared Prepare(SqlRole role, string sql)
    {
        // The role stays set while the statement runs, because SQLite may compile it again then.
        _role = role;
        var cache = _prepared[(int)role];
        if (cache.TryGetValue(sql, out var prepared))
            return prepared;
        if (cache.Count == CachedStatements)
            ForgetStatements();

        var statement = PrepareFirst(sql, out var rest) ?? throw new WriteFailure("the statement is empty");
        try
        {
            if (role == SqlRole.Query && sqlite3_stmt_readonly(statement) == 0)
                throw WriteFailure.Refusal("a query must not change data");
            using var second = PrepareFirst(rest, out _);
            if (second is not null)
                throw WriteFailure.Refusal("one string holds two statements; list them separately");
        }
        catch (WriteFailure)
        {
            statement.Dispose();
            throw;
        }

        var columns = Enumerable.Range(0, sqlite3_column_count(statement));
        return cache[sql] = new(statement, [.. columns.Select(i => sqlite3_column_name(statement, i).utf8_to_string())]);
    }

    private sqlite3_stmt? PrepareFirst(string sql, out string rest)
    {
        _objection = null;
        _wasAsked = false;
        rest = "";
        if (string.IsNullOrWhiteSpace(sql))
            return null;
        var code = sqlite3_prepare_v2(_db, sql, out var statement, out rest);
        if (code == SQLITE_OK && !statement.IsInvalid && (_role == SqlRole.Store || IsOrdinary(statement)))
            return statement;

        var failure = _objection is not null ? WriteFailure.Refusal(_objection)
            : code != SQLITE_OK ? LastError()
            : statement.IsInvalid ? null
            : WriteFailure.Refusal(SqlRules.OnlyData);
        statement.Dispose();
        return failure is null ? null : throw failure;
    }

    // The authorizer is not asked about VACUUM, and is not told of EXPLAIN.
    private bool IsOrdinary(sqlite3_stmt statement) =>
        (_wasAsked || (_role == SqlRole.Schema && sqlite3_stmt_readonly(statement) != 0)) &&
            sqlite3_stmt_isexplain(statement) == 0;

    private int Authorize(object state, int action, utf8z first, utf8z second, utf8z database, utf8z trigger)
    {
        _wasAsked = true;
        if (_role == SqlRole.Store ||
            SqlRules.Objection(_role, action, first.utf8_to_string(), second.utf8_to_string()) is not { } why)
            return SQLITE_OK;
        _objection ??= why;
        return SQLITE_DENY;
    }

    private void ForgetStatements()
    {
        foreach (var cache in _prepared)
        {
            foreach (var prepared in cache.Values)
                prepared.Statement.Dispose();
            cache.Clear();
        }
    }

    private sealed record Prepared(sqlite3_stmt Statement, string[] Columns)
    {
        public nint Handle { get; } = Statement.DangerousGetHandle();

        public int Placeholders { get; } = sqlite3_bind_parameter_count(Statement);
    }
}
