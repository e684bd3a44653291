using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;
using ActorReplicas.Sandbox;
using ActorReplicas.Stepping;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Items.Merging;

/// <summary>The <c>documents</c> section: the user's own JSON, the edits that change it and what must be true of it.</summary>
/// <param name="Initial">What an edit of an absent item starts from, as canonical JSON, if the scenario says.</param>
/// <param name="Edits">By name, in the order written.</param>
/// <param name="Invariants">Likewise.</param>
/// <param name="Deletes">The share of the updates that stress invents which are deletes.</param>
internal sealed record Documents(
    string? Initial, IReadOnlyList<(string Name, Script Script)> Edits, IReadOnlyList<(string Name, Script Script)> Invariants,
    double Deletes)
{
    private const int MostScripts = 1000;

    public static Documents Read(Section section, ScenarioContext context) => new(
        section["initial"].IsSet ? JsonValues.Canonical(section["initial"].Json()) : null,
        ReadScripts(section["edits"], context, source => $"(function () {{{source}\n}})(); return doc;"),
        ReadScripts(section["invariants"], context, wrap: null),
        section["deletes"].IfSet(share => share.Share()) ?? 0);

    /// <summary>An edit that never changes anything puts no merge to the test.</summary>
    public IEnumerable<(string Path, string Note)> NeededPaths => Edits.Select(edit => (
        PathOf(edit.Name),
        $"The edit {edit.Name} never changed a document, so no merge of it was checked. An edit must change doc or assign to "
            + "it: what it returns is ignored."));

    public static string PathOf(string edit) => $"edit {edit} changed a document";

    /// <exception cref="ScriptFailure">The edit failed.</exception>
    public Content Apply(EditItem edit, JToken? document)
    {
        var random = new SeededRandom(edit.Seed, "picks", edit.Number);
        var pick = new HostFunction("pick", args => args is [JArray { Count: > 0 } choices]
            ? random.Below(choices.Count)
            : throw new ScriptFailure("pick() takes a list with something in it"))
        {
            Chooses = true,
        };
        var globals = new JObject { ["doc"] = document, ["n"] = edit.Number, ["key"] = edit.Item.Name };
        return Content.Of(Interpreter.Run(Edits.First(named => named.Name == edit.Name).Script, library: null, globals, pick)
            ?? throw new ScriptFailure("the edit left doc undefined"));
    }

    /// <summary>The first invariant that the value breaks, and how.</summary>
    public (string Name, string How)? Broken(ItemVersion version)
    {
        foreach (var (name, script) in Invariants)
        {
            try
            {
                var globals = new JObject { ["doc"] = version.Content.Value, ["key"] = version.Item.Name };
                var verdict = Interpreter.Run(script, library: null, globals);
                if (verdict is null or JValue { Value: null or false or 0L or "" })
                    return (name, verdict is null ? "it returned nothing" : $"it returned {JsonValues.Compact(verdict)}");
            }
            catch (ScriptFailure failure)
            {
                return (name, $"it failed: {failure.Message}");
            }
        }

        return null;
    }

    private static List<(string, Script)> ReadScripts(Setting setting, ScenarioContext context, Func<string, string>? wrap)
    {
        if (!setting.IsSet)
            return [];

        var named = setting.Section();
        if (named.Keys.Count() <= MostScripts)
            return [.. named.Keys.Where(name => named[name].IsSet)
                .Select(name => (name, UserScripts.Read(named[name], name, context, wrap).Script))];
        named.AllowAnyKey();
        setting.Problem($"has more than {Words.Number(MostScripts)} entries, which is the limit");
        return [];
    }
}

/// <summary>Applies a named edit to what the replica holds of an item. It becomes an <see cref="Update"/>.</summary>
/// <param name="Item">The item.</param>
/// <param name="Name">The edit.</param>
/// <param name="Number">What the edit sees as <c>n</c>.</param>
/// <param name="Seed">The run's seed, for <c>pick</c>.</param>
internal sealed record EditItem(ItemKey Item, string Name, int Number, long Seed) : Command;
