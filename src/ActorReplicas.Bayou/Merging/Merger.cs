using System.Collections.Concurrent;
using ActorReplicas.Bayou.Tuples;
using ActorReplicas.Protocols;
using ActorReplicas.Sandbox;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Bayou;

/// <summary>Runs a collection's merge procedures. Replicas and threads share it.</summary>
/// <param name="library">JavaScript that runs before each merge procedure.</param>
/// <param name="procedures">The delegates that writes can name.</param>
internal sealed class Merger(Script? library = null, IReadOnlyDictionary<string, MergeProcedure>? procedures = null)
{
    private const int CachedScripts = 1024;

    // Each script is parsed once, though a search makes a new collection for each seed.
    private static readonly ConcurrentDictionary<string, Script> Scripts = new();

    public bool HasProcedure(string name) => procedures?.ContainsKey(name) == true;

    /// <summary>The statements to apply instead of the update.</summary>
    /// <exception cref="WriteFailure">The procedure failed.</exception>
    public IReadOnlyList<Statement> Merge(WriteBody write, Func<Statement, QueryResult> query)
    {
        var data = JsonValues.Parse(write.DataJson ?? "{}");
        var revised = write.Procedure is { } name ? Call(name, new(data, query)) : Interpret(write.Merge!, data, query);
        return revised.Count <= BayouLimits.Statements
            ? revised
            : throw new WriteFailure($"the merge procedure returned more than {BayouLimits.Statements} statements");
    }

    private List<Statement> Interpret(string source, JToken data, Func<Statement, QueryResult> query)
    {
        var function = new HostFunction("query", args => RowsOf(query(QueryOf(args))));
        try
        {
            return Interpreter.Run(ScriptOf(source), library, new() { ["data"] = data }, function) is JArray statements
                ? [.. statements.Select(Statement.FromJson)]
                : throw new WriteFailure("the merge procedure must return a list of statements; return [] to apply nothing");
        }
        catch (ScriptFailure failure)
        {
            throw new WriteFailure(failure.Message);
        }
    }

    private static Script ScriptOf(string source)
    {
        if (Scripts.TryGetValue(source, out var script))
            return script;
        if (Scripts.Count >= CachedScripts)
            Scripts.Clear();
        return Scripts.GetOrAdd(source, Script.FunctionBody("merge", source));
    }

    private static Statement QueryOf(JToken[] args) => args is [JValue { Value: string sql }, .. var values]
        ? new(sql, [.. values.Select(SqlValues.FromJson)])
        : throw new WriteFailure("query() takes an SQL string, then the values of its placeholders");

    private static JArray RowsOf(QueryResult result) => new(result.Rows.Select(row =>
    {
        var named = new JObject();
        foreach (var (column, value) in result.Columns.Zip(row))
            named[column] = value is byte[] blob ? SqlValues.ToJson(blob) : new JValue(value);
        return named;
    }));

    private List<Statement> Call(string name, MergeContext context)
    {
        var procedure = procedures?.GetValueOrDefault(name) ?? throw new WriteFailure($"no merge procedure is named '{name}'");
        try
        {
            List<Statement> statements = [.. procedure(context).Take(BayouLimits.Statements + 1)];
            return statements.Contains(null!) ? throw new WriteFailure("a statement is null") : statements;
        }
        catch (Exception error) when (error is not (RunawayException or OutOfMemoryException))
        {
            throw new WriteFailure($"{name}: {error.Message}");
        }
    }
}
