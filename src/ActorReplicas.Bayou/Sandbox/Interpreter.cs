using System.Globalization;
using System.Text.RegularExpressions;
using ActorReplicas.Bayou.Tuples;
using Jint;
using Jint.Native;
using Jint.Runtime;
using Jint.Runtime.Descriptors;
using Jint.Runtime.Interop;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Bayou.Sandbox;

/// <summary>Runs a script in an engine of its own, so that nothing that one write does to the globals reaches the next.</summary>
internal static partial class Interpreter
{
    public static readonly ScriptParsingOptions Parsing = new() { RegexTimeout = TimeSpan.FromSeconds(Backstop.Seconds) };

    private const int LongestMessage = 300;

    /// <summary>What the script returns, or null if it returns nothing.</summary>
    /// <exception cref="WriteFailure">It failed, as it would anywhere. The message has the line.</exception>
    /// <exception cref="RunawayException">It passed the <see cref="Backstop"/>.</exception>
    public static JToken? Run(Script script, Script? library, JObject globals, Func<Statement, QueryResult>? query)
    {
        var (program, shared) = (script.Parsed.Program, library?.Parsed.Program);
        var meter = new Meter();
        using var engine = CreateEngine(meter);
        var values = new JsValues(engine, meter);
        foreach (var (name, value) in globals)
            engine.SetValue(name, values.FromJson(value!));
        if (query is not null)
            Define(engine, "query", args => values.FromRows(query(ToStatement(values, args))));

        var (place, hasReturned) = (default(string), false);
        try
        {
            if (shared is { } code)
                engine.Execute(code);
            var result = engine.Evaluate(program);
            hasReturned = true;
            return result.IsUndefined() ? null : values.ToJson(result);
        }
        // The filter runs before the engine's stack unwinds, while it still knows the line.
        catch (Exception error) when ((place = hasReturned ? "its result: " : Place(engine, error)) is not null)
        {
            throw Explain(error, place);
        }
    }

    private static Engine CreateEngine(Meter meter)
    {
        var engine = new Engine(options =>
        {
            options.Strict().DisableStringCompilation().Constraint(meter).LimitRecursion(BayouLimits.CallDepth);
            options.MaxArraySize(BayouLimits.ArrayLength).RegexTimeoutInterval(TimeSpan.FromSeconds(Backstop.Seconds));
            (options.Culture, options.TimeZone) = (CultureInfo.InvariantCulture, TimeZoneInfo.Utc);
            options.Constraints.StackOverflowGuard = true;
        });
        BuiltIns.Restrict(engine, meter);
        Define(engine, Metering.Size, args => meter.Count(args.At(0)));
        Define(engine, Metering.Caught, args =>
            IsStackOverflow(args.At(0)) ? throw new RunawayException("A script") : JsValue.Null);
        return engine;
    }

    private static void Define(Engine engine, string name, Func<JsValue[], JsValue> function) => engine.Global.DefineOwnProperty(
        name,
        new PropertyDescriptor(new ClrFunction(engine, name, (_, args) => function(args)), false, false, false));

    private static Statement ToStatement(JsValues values, JsValue[] args) => args.At(0) is JsString sql
        ? new(sql.ToString(), [.. args.Skip(1).Select(arg => SqlValues.FromJson(values.ToJson(arg)))])
        : throw new WriteFailure("query() takes an SQL string, then the values of its placeholders");

    // How deep the machine's own stack goes depends on the thread and on what has been compiled so far.
    private static bool IsStackOverflow(JsValue error) =>
        error is JsError thrown && thrown.GetOwnProperty("message").Value is JsString message &&
        message.ToString() == "Maximum call stack size exceeded";

    private static Exception Explain(Exception error, string place) => error switch
    {
        RunawayException or RegexMatchTimeoutException or InsufficientExecutionStackException or OutOfMemoryException =>
            new RunawayException($"{place}a script"),
        JavaScriptException thrown when IsStackOverflow(thrown.Error) => new RunawayException($"{place}a script"),
        RecursionDepthOverflowException => new WriteFailure($"{place}the script recursed more than {BayouLimits.CallDepth} deep"),
        MemoryLimitExceededException => new WriteFailure(place + Meter.ArrayTooLong().Message),
        _ => new WriteFailure(place + error.Message[..Math.Min(error.Message.Length, LongestMessage)]),
    };

    private static string Place(Engine engine, Exception error)
    {
        if (error is JavaScriptException { Location: { SourceFile: { } file, Start.Line: > 0 and var line } })
            return $"{file} line {line}: ";
        return Frame().Match(engine.Advanced.StackTrace) is { Success: true } frame
            ? $"{frame.Groups[1]} line {frame.Groups[2]}: "
            : "";
    }

    [GeneratedRegex(@"(\w+):(\d+):\d+")]
    private static partial Regex Frame();
}
