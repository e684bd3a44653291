using ActorReplicas.Hocon;
using ActorReplicas.Scenarios;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Cli.Commands;

/// <summary>An adapter of scenarios/engines, with what it needs to run in a folder of its own.</summary>
internal sealed class NodeAdapter(string script)
{
    private const string SharedModule = "serve.mjs";
    private const string Manifest = "package.json";

    public string Command => $"node {script}";

    public IEnumerable<(string Name, string Text)> Files =>
        [(script, TextOf(script)), (SharedModule, TextOf(SharedModule)), (Manifest, OwnManifest())];

    private static string TextOf(string name) =>
        TextFile.Decode(Examples.Instance.ReadFile($"scenarios/engines/{name}", long.MaxValue)!);

    /// <summary>Only the packages that this adapter imports, at the versions that it is tested with.</summary>
    private string OwnManifest()
    {
        var source = TextOf(script);
        var imported = JObject.Parse(TextOf(Manifest))["dependencies"]!.Cast<JProperty>()
            .Where(package => source.Contains($"from '{package.Name}'", StringComparison.Ordinal));
        var manifest = new JObject { ["private"] = true, ["dependencies"] = new JObject(imported) };
        return $"{manifest}\n".ReplaceLineEndings("\n");
    }
}
