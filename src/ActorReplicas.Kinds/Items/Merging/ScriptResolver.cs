using System.Text.RegularExpressions;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;
using ActorReplicas.Sandbox;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Items.Merging;

/// <summary>Resolves conflicts with the body of a JavaScript function.</summary>
internal sealed partial class ScriptResolver(Script script, bool wantsBase) : IThreeWayResolver
{
    public string Name => "script";

    /// <summary>Whether it mentions a base. Otherwise no version needs to carry its ancestry.</summary>
    public bool WantsBase => wantsBase;

    public static ScriptResolver Read(Setting setting, ScenarioContext context)
    {
        var (script, source) = UserScripts.Read(setting, "script", context);
        return new ScriptResolver(script, BaseWord().IsMatch(source));
    }

    /// <exception cref="ScriptFailure">The script failed.</exception>
    public Content Resolve(Conflict conflict)
    {
        var siblings = conflict.Siblings;
        var globals = new JObject
        {
            ["key"] = siblings[0].Item.Name,
            ["values"] = new JArray(siblings.Select(sibling => sibling.Content.Value).OfType<JToken>()),
            ["versions"] = new JArray(siblings.Select(sibling => new JObject
            {
                ["value"] = sibling.Content.Value,
                ["site"] = sibling.Id.Site,
                ["time"] = sibling.WrittenAt.TotalSeconds,
            })),
        };
        if (wantsBase)
        {
            globals["base"] = conflict.Base;
            globals["bases"] = new JArray(conflict.Bases);
        }

        return Content.Of(Interpreter.Run(script, library: null, globals)
            ?? throw new ScriptFailure("the script returned nothing; return the new value, or null to delete"));
    }

    [GeneratedRegex(@"\bbases?\b")]
    private static partial Regex BaseWord();
}
