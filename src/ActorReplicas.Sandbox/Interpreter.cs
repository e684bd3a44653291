using System.Globalization;
using System.Text.RegularExpressions;
using Jint;
using Jint.Native;
using Jint.Runtime;
using Jint.Runtime.Descriptors;
using Jint.Runtime.Interop;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Sandbox;

/// <summary>A function of JSON values that a script may call.</summary>
internal sealed record HostFunction(string Name, Func<JToken[], JToken> Call);

/// <summary>Runs a script in an engine of its own, so that nothing that one write does to the globals reaches the next.</summary>
internal static partial class Interpreter
{
    public static readonly ScriptParsingOptions Parsing = new() { RegexTimeout = TimeSpan.FromSeconds(Backstop.Seconds) };

    private const int LongestMessage = 300;

    /// <summary>What the script returns, or null if it returns nothing. It can call the host's function by its name.</summary>
    /// <exception cref="ScriptFailure">It failed, as it would anywhere. The message has the line.</exception>
    /// <exception cref="RunawayException">It passed the <see cref="Backstop"/>.</exception>
    public static JToken? Run(Script script, Script? library, JObject globals, HostFunction? function = null)
    {
        var program = script.Parsed.Program;
        var shared = library?.Parsed.Program;
        var meter = new Meter();
        using var engine = CreateEngine(meter);
        var values = new JsValues(engine, meter);
        foreach (var (name, value) in globals)
            engine.SetValue(name, values.FromJson(value!));
        if (function is not null)
            Define(engine, function.Name, args => values.FromJson(function.Call([.. args.Select(arg => values.ToJson(arg))])));

        var place = default(string);
        var hasReturned = false;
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
            options.Strict().DisableStringCompilation().Constraint(meter).LimitRecursion(ScriptLimits.CallDepth);
            options.MaxArraySize(ScriptLimits.ArrayLength).RegexTimeoutInterval(TimeSpan.FromSeconds(Backstop.Seconds));
            options.Culture = CultureInfo.InvariantCulture;
            options.TimeZone = TimeZoneInfo.Utc;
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

    // How deep the machine's own stack goes depends on the thread and on what has been compiled so far.
    private static bool IsStackOverflow(JsValue error) =>
        error is JsError thrown && thrown.GetOwnProperty("message").Value is JsString message &&
        message.ToString() == "Maximum call stack size exceeded";

    private static Exception Explain(Exception error, string place) => error switch
    {
        RunawayException or RegexMatchTimeoutException or InsufficientExecutionStackException or OutOfMemoryException =>
            new RunawayException($"{place}a script"),
        JavaScriptException thrown when IsStackOverflow(thrown.Error) => new RunawayException($"{place}a script"),
        RecursionDepthOverflowException => new ScriptFailure($"{place}the script recursed more than {ScriptLimits.CallDepth} deep"),
        MemoryLimitExceededException => new ScriptFailure(place + Meter.ArrayTooLong().Message),
        _ => new ScriptFailure(place + error.Message[..Math.Min(error.Message.Length, LongestMessage)]),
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
