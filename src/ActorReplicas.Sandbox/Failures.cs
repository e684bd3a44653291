using System.Text.RegularExpressions;
using Jint;
using Jint.Native;
using Jint.Runtime;

namespace ActorReplicas.Sandbox;

/// <summary>Says where and why a script failed.</summary>
internal static partial class Failures
{
    private const int LongestMessage = 300;

    // How deep the machine's own stack goes depends on the thread and on what has been compiled so far.
    public static bool IsStackOverflow(JsValue error) =>
        error is JsError thrown && thrown.GetOwnProperty("message").Value is JsString message &&
        message.ToString() == "Maximum call stack size exceeded";

    public static Exception Explain(Exception error, string place) => error switch
    {
        RunawayException or RegexMatchTimeoutException or InsufficientExecutionStackException or OutOfMemoryException =>
            new RunawayException($"{place}a script"),
        JavaScriptException thrown when IsStackOverflow(thrown.Error) => new RunawayException($"{place}a script"),
        RecursionDepthOverflowException =>
            new ScriptFailure($"{place}the script recursed more than {ScriptLimits.CallDepth} deep"),
        MemoryLimitExceededException => new ScriptFailure(place + Meter.ArrayTooLong().Message),
        _ => new ScriptFailure(place + error.Message[..Math.Min(error.Message.Length, LongestMessage)]),
    };

    public static string InResultOf(Script script) =>
        Path.HasExtension(script.Name) ? $"{script.Name}, in its result: " : "its result: ";

    public static string Place(Engine engine, Exception error, Script script)
    {
        if (error is JavaScriptException { Location: { SourceFile: { } file, Start.Line: > 0 and var line } })
            return $"{file} line {line}: ";
        if (Frame().Match(engine.Advanced.StackTrace) is not { Success: true } frame)
            return "";

        // A path can hold any character, so it is recognised instead of parsed.
        var isOwn = frame.Groups[1].Value.EndsWith(script.Name, StringComparison.Ordinal);
        return $"{(isOwn ? script.Name : Script.LibraryName)} line {frame.Groups[2]}: ";
    }

    [GeneratedRegex(@"^(.*[^ (]):(\d+):\d+\)?\r?$", RegexOptions.Multiline)]
    private static partial Regex Frame();
}
