using Jint;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Sandbox;

/// <summary>A function of JSON values that a script may call.</summary>
internal sealed record HostFunction(string Name, Func<JToken[], JToken> Call)
{
    /// <summary>
    /// Whether it answers with a place in its first argument, a list. The script gets that very element, and not a copy.
    /// </summary>
    public bool Chooses { get; init; }
}

/// <summary>
/// Runs scripts so that nothing that one execution does reaches the next. Each starts in its thread's frozen
/// <see cref="Realm"/>, and the few that need to change a built-in start again in one of their own.
/// </summary>
internal static class Interpreter
{
    public static readonly ScriptParsingOptions Parsing = new() { RegexTimeout = TimeSpan.FromSeconds(Backstop.Seconds) };

    private static readonly ThreadLocal<Realm?> Idle = new();

    /// <summary>What the script returns, or null if it returns nothing. It can call the host's function by its name.</summary>
    /// <exception cref="ScriptFailure">It failed, as it would anywhere. The message has the line.</exception>
    /// <exception cref="RunawayException">It passed the <see cref="Backstop"/>.</exception>
    public static JToken? Run(Script script, Script? library, JObject globals, HostFunction? function = null)
    {
        if ((script.SyntaxError ?? library?.SyntaxError) is { } error)
            throw new ScriptFailure(error);
        if (script.Parsed.CanHideErrors || library is { Parsed.CanHideErrors: true })
            return RunAlone(script, library, globals, function);

        var calls = function is null ? null : new HostCalls(function);
        try
        {
            return RunFrozen(script, library, globals, calls?.Recording);
        }
        catch (NeedsOwnRealm)
        {
            return RunAlone(script, library, globals, calls?.Replaying);
        }
    }

    private static JToken? RunFrozen(Script script, Script? library, JObject globals, HostFunction? function)
    {
        // It is taken out while in use, since a host's function may itself run a script.
        var realm = Idle.Value ?? new Realm(isFrozen: true);
        Idle.Value = null;
        try
        {
            return realm.Run(script, library, globals, function);
        }
        finally
        {
            if (realm.IsReusable)
                Idle.Value = realm;
            else
                realm.Dispose();
        }
    }

    private static JToken? RunAlone(Script script, Script? library, JObject globals, HostFunction? function)
    {
        using var realm = new Realm(isFrozen: false);
        return realm.Run(script, library, globals, function);
    }
}
