using ActorReplicas.Protocols;
using ActorReplicas.Sandbox;

namespace ActorReplicas.Bayou.Tests;

internal static class Writes
{
    /// <summary>A write whose check always fails.</summary>
    public static WriteBody Merging(string merge) => new([]) { Check = new(new("SELECT 1"), []), Merge = merge };
}

public sealed class SandboxTests : IDisposable
{
    private readonly Server _server = new(
        new(new(["CREATE TABLE t (n)"]))
        {
            Merger = new(
                Script.Library(
                    "function put(n) { return [{ sql: 'INSERT INTO t VALUES (?)', args: [n] }] }\nconst boom = () => null.x"),
                new Dictionary<string, MergeProcedure>
                {
                    ["add"] = context =>
                        [new("INSERT INTO t VALUES (?)", (long)context.Query("SELECT ? + 1 AS n", context.Data["n"])[0]["n"])],
                    ["throw"] = _ => throw new InvalidOperationException("no room"),
                }),
        },
        1);

    public void Dispose() => _server.Dispose();

    [Theory]
    [InlineData("while (true) {}", "steps")]
    [InlineData("for (;;) try { for (;;); } catch {}", "steps")]
    [InlineData("const f = () => f(); f()", "recursed")]
    [InlineData("let s = 'x'; for (;;) s += s", "string of more")]
    [InlineData("let s = 'x'; for (;;) s = `${s}${s}`", "string of more")]
    [InlineData("let s = 'x'; for (;;) s = JSON.stringify([s, s])", "string of more")]
    [InlineData("'x'.repeat(2 ** 28)", "string of more")]
    [InlineData("''.padEnd(2 ** 28)", "string of more")]
    [InlineData("const s = 'x'.repeat(99999); Array(50000).fill(s).join()", "string of more")]
    [InlineData("const s = 'x'.repeat(99999); s.replaceAll('x', s)", "string of more")]
    [InlineData("const all = []; for (;;) all.push('x'.repeat(99999))", "in all")]
    [InlineData("new Array(1e9).fill(0)", "array of more")]
    [InlineData("let a = [1]; for (;;) a = [...a, ...a]", "array of more")]
    [InlineData("let a = [1]; for (let i = 0; i < 22; i++) a = [a, a]; a.flat(99)", "array of more")]
    [InlineData("let a = []; for (let i = 0; i < 22; i++) a = [a, a]; a.flat(99)", "in all")]
    [InlineData("let a = []; for (let i = 0; i < 22; i++) a = [a, a]; JSON.stringify(a)", "string of more")]
    [InlineData("let a = []; for (let i = 0; i < 22; i++) a = [a, a]; String(a)", "steps")]
    [InlineData("const a = Array(999).fill(0); a.concat(...a.map(() => a))", "array of more")]
    [InlineData("const a = Array(999).fill(0); a.flatMap(() => a)", "array of more")]
    [InlineData("const a = []; a.length = 4e6; a.reverse()", "array of more")]
    [InlineData("[].toSorted.call({ length: 2 ** 20 })", "only on arrays")]
    [InlineData("2n ** 99999999999n", "BigInt")]
    [InlineData("Date.now()", "Date is not defined")]
    [InlineData("Math.random()", "random")]
    [InlineData("'a'.localeCompare('b')", "localeCompare")]
    [InlineData("new Uint8Array(1e9)", "not defined")]
    [InlineData("System.IO", "not defined")]
    [InlineData("put.constructor('return 1')()", "compilation")]
    [InlineData("(async () => 1)()", "async")]
    [InlineData("query('DELETE FROM t')", "must not change")]
    [InlineData("query('SELECT random()')", "random()")]
    [InlineData("for (;;) query('WITH RECURSIVE c(x) AS (VALUES (1) UNION ALL SELECT 1 FROM c LIMIT 9999) SELECT max(x) FROM c')",
        "SQL took")]
    [InlineData("throw new Error('no room')", "no room")]
    [InlineData("return [;", "Unexpected")]
    public void A_failing_script_fails_its_write_alike_each_time_with_its_line(string line, string reason)
    {
        var write = Writes.Merging($"const first = 1;\n{line}\nreturn put(1)");

        var outcome = _server.Try(write);

        Assert.StartsWith("merge line 2: ", outcome.Failure);
        Assert.Contains(reason, outcome.Failure);
        Assert.Equal(outcome, _server.Try(write));
        Assert.Equal("[]", _server.Rows("SELECT n FROM t"));
    }

    [Theory]
    [InlineData("boom()", "library line 2")]
    [InlineData("", "must return a list")]
    [InlineData("return [{ sql: 'SELECT ?', arg: [1] }]", "{ sql, args }")]
    [InlineData("return put([1])", "an SQL value")]
    [InlineData("const a = []; a.push(a); return a", "contains itself")]
    [InlineData("let a = []; for (let i = 0; i < 60; i++) a = [a, a]; return a", "in all")]
    public void A_bad_result_fails_the_write(string merge, string reason) =>
        Assert.Contains(reason, _server.Try(Writes.Merging(merge)).Failure);

    [Fact]
    public void Deep_syntax_fails_the_write() =>
        Assert.Contains(
            "nested", _server.Try(Writes.Merging($"return {new string('[', 50_000)}{new string(']', 50_000)}")).Failure);

    [Fact]
    public void Exhausting_the_stack_ends_the_run_even_if_the_script_catches_it() => Assert.Throws<RunawayException>(() =>
        _server.Try(Writes.Merging(
            "let a = []; for (let i = 0; i < 60000; i++) a = [a]; try { JSON.stringify(a) } catch {} return []")));

    [Theory]
    [InlineData("(1)+2+'x'", "\"3x\"")]
    [InlineData("data.none?.f().g() ?? 'cut'", "\"cut\"")]
    [InlineData("((parts, n) => parts[0] + n)`a${1 + 1}`", "\"a2\"")]
    [InlineData("JSON.stringify([[1, , [2, [3]]].flat(), [1, 2].flatMap(n => [n, [n]])])", "\"[[1,2,[3]],[1,[1],2,[2]]]\"")]
    [InlineData("JSON.stringify([1], (k, v) => k ? v + 1 : v) + JSON.stringify({ a: 1 }, [])", "\"[2]{}\"")]
    [InlineData("(() => { try { null.x } catch { return[1, 2].join('-').padStart(4) } })()", "\" 1-2\"")]
    [InlineData("new (class extends Array { constructor() { super(2) } })().length", "2")]
    [InlineData("query(`SELECT x'00ff' AS b`)[0].b", "{\"blob\":\"00FF\"}")]
    [InlineData("query('SELECT 9007199254740993 AS n')[0].n", "\"9007199254740993\"")]
    [InlineData("0.5 + true", "1.5")]
    public void Metering_leaves_the_meaning_of_a_script_alone(string expression, string value)
    {
        Assert.Null(_server.Try(Writes.Merging($"return put({expression})")).Failure);
        Assert.Equal($"[[{value}]]", _server.Rows("SELECT n FROM t"));
    }

    [Fact]
    public void Nothing_is_carried_from_one_execution_to_the_next()
    {
        var write = Writes.Merging("Object.prototype.n = (({}).n ?? 0) + 1; return put(data.n)");
        _server.Try(write);
        _server.Try(write);

        Assert.Equal("[[1],[1]]", _server.Rows("SELECT n FROM t"));
    }

    [Fact]
    public void A_registered_delegate_is_a_merge_procedure()
    {
        _server.Try(Writes.Merging(null) with { Procedure = "add", DataJson = """{"n":41}""" });

        Assert.Equal("[[42]]", _server.Rows("SELECT n FROM t"));
        Assert.Equal("throw: no room", _server.Try(Writes.Merging(null) with { Procedure = "throw" }).Failure);
    }
}
