using ActorReplicas.Bayou.Tuples;
using ActorReplicas.Protocols;

namespace ActorReplicas.Bayou.Tests;

public sealed class SqlTests : IDisposable
{
    private const string Forever = "WITH RECURSIVE c(x) AS (SELECT 1 UNION ALL SELECT x + 1 FROM c)";

    private readonly Server _server = new(new(new(["CREATE TABLE t (n UNIQUE); CREATE VIEW dice AS SELECT random() AS n"])), 1);

    public void Dispose() => _server.Dispose();

    [Theory]
    [InlineData("INSERT INTO t VALUES (RANDOM())", "random()")]
    [InlineData("INSERT INTO t SELECT n FROM dice", "random()")]
    [InlineData("INSERT INTO t VALUES (CURRENT_TIMESTAMP)", "clock")]
    [InlineData("INSERT INTO t VALUES (datetime('n' || 'OW'))", "clock")]
    [InlineData("INSERT INTO t VALUES (unixepoch())", "clock")]
    [InlineData("INSERT INTO t VALUES (strftime('%s'))", "clock")]
    [InlineData("INSERT INTO t VALUES (date('2020-01-01', 'localtime'))", "time zone")]
    [InlineData("INSERT INTO t VALUES (last_insert_rowid())", "undone")]
    [InlineData("INSERT INTO t SELECT rootpage FROM sqlite_master", "sqlite_master")]
    [InlineData("INSERT INTO t SELECT * FROM pragma_page_count", "pragma")]
    [InlineData("INSERT INTO t (rowid) VALUES (9223372036854775807)", "at random")]
    [InlineData("ATTACH ':memory:' AS other", "ATTACH")]
    [InlineData("PRAGMA foreign_keys = off", "PRAGMA")]
    [InlineData("COMMIT", "transaction")]
    [InlineData("VACUUM", "only SELECT")]
    [InlineData("EXPLAIN SELECT 1", "only SELECT")]
    [InlineData("DROP TABLE t", "schema")]
    [InlineData("CREATE TABLE u (n)", "schema")]
    [InlineData("DELETE FROM t; DELETE FROM t", "two statements")]
    public void Sql_that_could_differ_is_refused_from_a_client_and_fails_from_a_merge_procedure(string sql, string reason)
    {
        Assert.Contains(reason, Assert.IsType<Refused>(_server.Write(sql)).Reason);
        Assert.Empty(_server.Disk);

        var outcome = _server.Try(Writes.Merging($"return ['INSERT INTO t VALUES (1)', \"{sql}\"]"));

        Assert.Contains(reason, outcome.Failure);
        Assert.Equal("[]", _server.Rows("SELECT n FROM t"));
    }

    [Theory]
    [InlineData("date('2020-02-28', '+2 days')", "\"2020-03-01\"")]
    [InlineData("unixepoch('1970-01-02')", "86400")]
    [InlineData("(SELECT sum(value) FROM json_each('[1, 2]'))", "3")]
    [InlineData("'now' -- a comment", "\"now\"")]
    public void Deterministic_functions_work(string expression, string value)
    {
        _server.Write($"INSERT INTO t SELECT {expression}");

        Assert.Equal($"[[{value}]]", _server.Rows("SELECT n FROM t"));
    }

    [Theory]
    [InlineData($"INSERT INTO t {Forever} SELECT count(*) FROM c", "steps")]
    [InlineData($"INSERT INTO t {Forever} SELECT x || hex(zeroblob(50000)) FROM c", "MB")]
    [InlineData("INSERT INTO t VALUES (zeroblob(1000000000))", "too big")]
    [InlineData("INSERT OR ROLLBACK INTO t VALUES (1)", "UNIQUE")]
    [InlineData("INSERT OR FAIL INTO t VALUES (2), (1)", "UNIQUE")]
    [InlineData("INSERT INTO nowhere VALUES (1)", "no such table")]
    [InlineData("INSERT INTO t VALUES (?)", "placeholders")]
    [InlineData(" ", "empty")]
    public void A_failing_statement_leaves_nothing_but_the_write_in_the_log(string sql, string reason)
    {
        Assert.Contains(reason, _server.Try(new([new("INSERT INTO t VALUES (1)"), new(sql)])).Failure);
        Assert.Equal("[]", _server.Rows("SELECT n FROM t"));
        Assert.Single(_server.Replica.Log.Tentative);
    }

    [Fact]
    public void The_step_limit_falls_at_the_same_place_however_often_a_statement_has_run()
    {
        var schema = new Schema([]);
        using var used = new TupleStore(schema);
        bool Fits(TupleStore store, int steps) => Record.Exception(() =>
            store.Query(new($"{Forever} SELECT x FROM c LIMIT 100"), new(steps, 1 << 20))) is null;
        var least = Enumerable.Range(1, 5000).First(steps => Fits(used, steps));
        using TupleStore fresh = new(schema), another = new(schema);

        Assert.Equal((true, false), (Fits(fresh, least), Fits(another, least - 1)));
    }

    [Fact]
    public void A_check_cannot_change_data() => Assert.IsType<Refused>(
        _server.Do(new Submit(new([]) { Check = new(new("INSERT INTO t VALUES (1) RETURNING n"), []) }))[0]);

    [Theory]
    [InlineData("CREATE TABLE u (n DEFAULT (random()))", "u.n")]
    [InlineData("CREATE TABLE u (n DEFAULT current_timestamp)", "clock")]
    [InlineData("CREATE TABLE u (n DEFAULT (date('now')))", "clock")]
    [InlineData("CREATE TABLE u (n CHECK (n > random()))", "random")]
    [InlineData("CREATE VIRTUAL TABLE u USING fts5(n)", "ordinary")]
    [InlineData("CREATE TEMP TABLE u (n)", "temp")]
    [InlineData("CREATE TABLE temp.u (n)", "temp")]
    [InlineData("INSERT INTO t VALUES (random())", "random")]
    [InlineData("CREATE TABEL u (n)", "syntax")]
    public void A_schema_that_could_differ_is_refused(string sql, string reason)
    {
        var error = Assert.Throws<SchemaException>(() => new Schema(["CREATE TABLE t (n DEFAULT word)", sql]));

        Assert.Equal(1, error.Part);
        Assert.Contains(reason, error.Message);
    }
}
