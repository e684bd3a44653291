using ActorReplicas.Sandbox;
using SQLitePCL;
using static SQLitePCL.raw;

namespace ActorReplicas.Bayou.Tuples;

/// <summary>The result of a query.</summary>
internal sealed record QueryResult(IReadOnlyList<string> Columns, IReadOnlyList<object?[]> Rows);

/// <summary>An in-memory SQLite database that runs users' SQL under <see cref="SqlRules"/> and a budget.</summary>
internal sealed partial class Connection : IDisposable
{
    private const int CachedStatements = 256;
    private const int StepsPerTick = 200;
    private const int StablePlans = 1007;

    private readonly sqlite3 _db;

    // One for each role. A plain string key gets the runtime's quick hash, which a pair does not.
    private readonly Dictionary<string, Prepared>[] _prepared = [[], [], [], []];
    private SqlRole _role;
    private long _ticks;
    private Backstop _backstop;
    private bool _ranAway;

    static Connection() => Batteries_V2.Init();

    public Connection(bool replacesDates = true)
    {
        if (sqlite3_open_v2(":memory:", out _db, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, null) != SQLITE_OK)
            throw new InvalidOperationException("SQLite could not open a database in memory.");
        sqlite3_exec(_db, "PRAGMA temp_store = MEMORY");
        // Each write copies the pages that it touches into the journal.
        sqlite3_exec(_db, "PRAGMA page_size = 1024");
        sqlite3_limit(_db, SQLITE_LIMIT_LENGTH, BayouLimits.TextLength);
        sqlite3_limit(_db, SQLITE_LIMIT_SQL_LENGTH, BayouLimits.TextLength);
        // Otherwise a plan, and so the order of rows, could depend on the values that a cached statement last ran with.
        Configure(StablePlans, true);
        sqlite3_set_authorizer(_db, (delegate_authorizer)Authorize, null);
        sqlite3_progress_handler(_db, StepsPerTick, _ => MayGoOn() ? 0 : 1, null);
        foreach (var name in replacesDates ? DateFunctions.Names : [])
            sqlite3_create_function(_db, name, -1, SQLITE_DETERMINISTIC, name, CallDateFunction);
    }

    public nint Handle => _db.DangerousGetHandle();

    /// <summary>The budget of the user's statement that is running, if one is.</summary>
    public SqlBudget? Budget { get; private set; }

    /// <summary>False if a statement ran away, or was left in the middle of its work.</summary>
    public bool IsSound => !_ranAway && Budget is null && sqlite3_get_autocommit(_db) != 0;

    public void Configure(int option, bool isOn) => sqlite3_db_config(_db, option, isOn ? 1 : 0, out _);

    /// <summary>Runs SQL of the store's own.</summary>
    public IReadOnlyList<object?[]> Run(string sql, params IReadOnlyList<object?> args) =>
        Step(Prepare(SqlRole.Store, sql), args, budget: null);

    public QueryResult Run(SqlRole role, Statement statement, SqlBudget budget)
    {
        var prepared = Prepare(role, statement.Sql);
        return new(prepared.Columns, Step(prepared, statement.Args, budget));
    }

    /// <summary>Ends the open transaction without effect, unless a failure has already done so.</summary>
    public void RollBack()
    {
        if (sqlite3_get_autocommit(_db) == 0)
            Run("ROLLBACK");
    }

    public void Dispose()
    {
        ForgetStatements();
        _db.Dispose();
    }

    private List<object?[]> Step(Prepared prepared, IReadOnlyList<object?> args, SqlBudget? budget)
    {
        var statement = prepared.Handle;
        List<object?[]> rows = [];
        Bind(prepared, args);
        Budget = budget;
        _ticks = 0;
        _ranAway = false;
        int code;
        while ((code = Native.Step(statement)) == SQLITE_ROW && budget?.Failure is null)
            rows.Add(ReadRow(prepared));
        var error = code is SQLITE_ROW or SQLITE_DONE ? null : LastError();
        _ = Native.Reset(statement);
        Budget = null;

        // Clearing the count makes the next run's ticks fall where they would in a statement that had never run.
        var steps = Native.Status(statement, SQLITE_STMTSTATUS_VM_STEP, 1);
        budget?.SpendSteps(steps);
        if (_ranAway || code == SQLITE_NOMEM)
            throw new RunawayException("An SQL statement");
        return (budget?.Failure ?? error) is { } failure ? throw failure : rows;
    }

    private object?[] ReadRow(Prepared prepared)
    {
        var row = new object?[prepared.Columns.Length];
        for (var column = 0; column < row.Length; column++)
        {
            var value = Native.ColumnValue(prepared.Handle, column);
            Budget?.SpendBytes(Native.SizeOf(value));
            row[column] = Native.Read(value);
        }

        return row;
    }

    private void Bind(Prepared prepared, IReadOnlyList<object?> args)
    {
        var statement = prepared.Statement;
        if (prepared.Placeholders != args.Count)
            throw new WriteFailure($"the statement has {prepared.Placeholders} placeholders but {args.Count} args");
        for (var index = 1; index <= args.Count; index++)
        {
            var code = args[index - 1] switch
            {
                long integer => Native.BindInteger(prepared.Handle, index, integer),
                double real => sqlite3_bind_double(statement, index, real),
                string text => Native.BindText(prepared.Handle, index, text),
                byte[] { Length: 0 } => sqlite3_bind_zeroblob(statement, index, 0),
                byte[] blob => sqlite3_bind_blob(statement, index, blob),
                RawText text => sqlite3_bind_text(statement, index, Convert.FromHexString(text.Hex)),
                _ => sqlite3_bind_null(statement, index),
            };
            if (code != SQLITE_OK)
                throw LastError();
        }
    }

    private bool MayGoOn()
    {
        if (Budget is null)
            return true;
        if (++_ticks == 1)
            _backstop = new(sqlite3_memory_used());
        _ranAway = _backstop.IsPassed(sqlite3_memory_used());
        // One tick behind, so that a statement is stopped only when its own count will show it over budget.
        return !_ranAway && Budget.Allows((_ticks - 1) * StepsPerTick);
    }

    private void CallDateFunction(sqlite3_context context, object name, sqlite3_value[] args)
    {
        try
        {
            switch (DateFunctions.Call((string)name, Array.ConvertAll(args, ReadArgument)))
            {
                case long integer: sqlite3_result_int64(context, integer); break;
                case double real: sqlite3_result_double(context, real); break;
                case string text: sqlite3_result_text(context, text); break;
                default: sqlite3_result_null(context); break;
            }
        }
        catch (WriteFailure failure)
        {
            Budget?.Failure ??= failure;
            sqlite3_result_error(context, failure.Message);
        }
    }

    private static object? ReadArgument(sqlite3_value value) => sqlite3_value_type(value) switch
    {
        SQLITE_INTEGER => sqlite3_value_int64(value),
        SQLITE_FLOAT => sqlite3_value_double(value),
        SQLITE_NULL => null,
        _ => SqlValues.FromUtf8(sqlite3_value_blob(value)),
    };

    private WriteFailure LastError() => new(sqlite3_errmsg(_db).utf8_to_string());
}
