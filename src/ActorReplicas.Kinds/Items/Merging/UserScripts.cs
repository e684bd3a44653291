using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Sandbox;

namespace ActorReplicas.Kinds.Items.Merging;

/// <summary>JavaScript in a scenario: the body of a function, written in place or in a <c>.js</c> file.</summary>
internal static class UserScripts
{
    public static bool IsFile(string text) =>
        text.EndsWith(".js", StringComparison.OrdinalIgnoreCase) && !text.AsSpan().ContainsAny("\n=(;")
            && !text.Contains("return ");

    /// <param name="setting">The text, or the file's path.</param>
    /// <param name="name">What its mistakes are reported under, unless it is a file.</param>
    /// <param name="context">The rest of what is known of the scenario.</param>
    /// <param name="wrap">Puts the source into a larger body, without adding a line before it.</param>
    public static (Script Script, string Source) Read(
        Setting setting, string name, ScenarioContext context, Func<string, string>? wrap = null)
    {
        var source = setting.Text();
        if (IsFile(source))
        {
            name = setting.FilePath();
            source = context.ReadText(setting) ?? "";
        }

        // Stress reads the scenario again for each seed.
        var body = wrap?.Invoke(source) ?? source;
        var script = context.Sources.Cached($"{name}\0{body}", () => Script.FunctionBody(name, body));
        if ((wrap is not null && script.SyntaxError is not null
            ? Script.FunctionBody(name, source)
            : script).SyntaxError is { } error)
            setting.Problem($"cannot run: {error}");
        return (script, source);
    }
}
