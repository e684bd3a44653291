using ActorReplicas.Hocon;
using ActorReplicas.Protocols;
using ActorReplicas.Sandbox;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Items;

/// <summary>A resolver's script failed, so the item keeps its siblings.</summary>
/// <param name="Item">The item in conflict.</param>
/// <param name="Failure">The cause, with the script's line.</param>
internal sealed record ResolverFailed(ItemKey Item, string Failure) : Fact;

/// <summary>Resolves the conflicts of item protocols with the body of a JavaScript function.</summary>
internal sealed class ScriptResolver(string source) : IConflictResolver
{
    private readonly Script _script = Script.FunctionBody("script", source);

    public string Name => "script";

    public static ScriptResolver Read(Section resolution)
    {
        var resolver = new ScriptResolver(resolution["script"].Text());
        if (resolver._script.SyntaxError is { } error)
            resolution["script"].Problem($"cannot run: {error}");
        return resolver;
    }

    public Content? Resolve(IReadOnlyList<ItemVersion> siblings, IEffects effects)
    {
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
        try
        {
            return Content.Of(Interpreter.Run(_script, library: null, globals)
                              ?? throw new ScriptFailure("the script returned nothing; return the new value, or null to delete"));
        }
        catch (ScriptFailure failure)
        {
            effects.Reached("resolver script failed");
            effects.Observe(new ResolverFailed(siblings[0].Item, failure.Message));
            return null;
        }
    }
}
