using ActorReplicas.Bayou;
using ActorReplicas.Bayou.Tuples;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Sandbox;

namespace ActorReplicas.Kinds.Bayou.Settings;

/// <summary>Reads statements, rows and whole writes from a scenario.</summary>
internal static class SqlReader
{
    /// <summary>The <c>update</c>, <c>check</c>, <c>merge</c> and <c>procedure</c> of a step or a template.</summary>
    public static WriteBody ReadWrite(Section write, ScenarioContext context)
    {
        var check = write["check"];
        var merge = write["merge"];
        var procedure = write["procedure"];
        if (!check.IsSet && (merge.IsSet || procedure.IsSet))
            (merge.IsSet ? merge : procedure)
                .Problem("would never run, because the write has no check", "Add check { query, expect }.");
        if (merge.IsSet)
            write.Refuse("procedure", "cannot be given together with merge");
        else if (procedure.IsSet && !context.UserCode.All<NamedMergeProcedure>().Any(named => named.Name == procedure.Text()))
            procedure.Problem(
                "names no registered merge procedure", "Load it with --assembly or WithMergeProcedure, or use merge.");

        return new([.. write["update"].Items(BayouLimits.Statements).Select(ReadStatement)])
        {
            Check = check.IsSet && check.Section() is var fields ? new(ReadQuery(fields), ReadRows(fields["expect"])) : null,
            Merge = merge.IsSet ? merge.Text() : null,
            Procedure = procedure.IsSet ? procedure.Text() : null,
        };
    }

    /// <summary>A section's <c>query</c> and <c>args</c>.</summary>
    public static Statement ReadQuery(Section section) => new(section["query"].Text(), ReadArgs(section["args"]));

    public static object?[][] ReadRows(Setting rows) => [.. rows.Items().Select(ReadRow)];

    /// <summary>Reports a query that no replica could run.</summary>
    public static void CheckQuery(Setting place, Statement query, DataCollection collection)
    {
        using var store = new TupleStore(collection.Schema);
        if (place.IsSet && store.Examine(SqlRole.Query, query) is { } failure)
            place.Problem($"cannot run: {failure.Message}");
    }

    /// <summary>Reports a write that a new replica would refuse, so that the user hears of it before the run.</summary>
    public static void CheckWrite(Section place, WriteBody write, DataCollection collection)
    {
        using var views = new Views(collection);
        var trial = new LogEntry(new(default, write with { Merge = null, Procedure = null }));
        try
        {
            var why = views.Objection(write)
                ?? (views.Execute(trial).Outcome is { IsRefusable: true } outcome ? outcome.Failure : null);
            if (why is not null)
                place.Problem($"has SQL that Bayou refuses: {why}");
        }
        catch (RunawayException)
        {
            place.Problem("has SQL that needs too much time or memory");
        }
    }

    private static Statement ReadStatement(Setting statement) =>
        statement.Value is HoconObject && statement.Section() is var fields
            ? new(fields["sql"].Text(), ReadArgs(fields["args"]))
            : new(statement.Text());

    private static object?[] ReadArgs(Setting args) => args.IsSet ? ReadRow(args) : [];

    private static object?[] ReadRow(Setting row) => [.. row.Items().Select(ReadValue)];

    private static object? ReadValue(Setting value)
    {
        try
        {
            return SqlValues.FromJson(value.Json());
        }
        catch (WriteFailure failure)
        {
            value.Problem($"is wrong: {failure.Message}");
            return null;
        }
    }
}
