using ActorReplicas.Hocon;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Scenarios;

/// <summary>
/// A scenario as a JSON tree, for tools that make and change scenarios. What they run is what a user can later run, since both
/// go through the same reader. Its paths start at the working folder.
/// </summary>
internal static class Draft
{
    private static readonly string[] FilePaths = ["topology.file", "workload.contacts", "bayou.library", "script[*].files[*]"];

    /// <summary>One point of a file, without the keys that are about many runs.</summary>
    public static JObject Of(ScenarioFile file, int point)
    {
        var resolved = (HoconObject)file.ResolvedAt(point);
        var draft = (JObject)Setting.JsonOf(new HoconObject(
            resolved.Position, [.. resolved.Fields.Where(
                field => field.Key is not ("vars" or "sweep" or "runs" or "expect" or "name" or "description"))]));
        foreach (var path in PathsIn(draft))
            path.Value = TextFile.Beside(Source(path, resolved).Position.File, (string)path!);
        foreach (var unset in draft.Properties().Where(field => field.Value.Type == JTokenType.Null).ToList())
            unset.Remove();
        return draft;
    }

    public static Scenario Read(JObject draft, Surroundings surroundings)
    {
        const string Name = "generated.conf";
        var scenario = ScenarioReader.Read(
            HoconDocument.Parse(draft.ToString(Formatting.None), Name, surroundings.Input).Resolve(), Name, surroundings);

        // No such file exists for a message to point into.
        return scenario with { Script = [.. scenario.Script.Select(step => step with { Position = null })] };
    }

    /// <summary>The text of a file in <paramref name="folder"/>, under a comment.</summary>
    public static string Write(JObject draft, string folder, IEnumerable<string> comment)
    {
        var copy = new JObject(draft.Properties().OrderBy(field => field.Name == "script"));
        foreach (var path in PathsIn(copy))
            path.Value = Path.GetRelativePath(folder, (string)path!).Replace('\\', '/');
        var lines = comment.SelectMany(paragraph => Wrap(paragraph)).Select(line => $"# {line}".TrimEnd() + "\n");
        return string.Concat(lines) + HoconWriter.Document(copy);
    }

    public static JObject Copy(this JObject draft) => (JObject)draft.DeepClone();

    public static JArray Steps(this JObject draft) => draft["script"] as JArray ?? [];

    public static bool Does(this JToken step, params string[] verbs) =>
        verbs.Contains((string?)step["do"], StringComparer.OrdinalIgnoreCase);

    /// <summary>The object under a key, made if it is not there.</summary>
    public static JObject Part(this JObject draft, string key) => draft[key] as JObject ?? (JObject)(draft[key] = new JObject());

    private static List<JValue> PathsIn(JObject draft) =>
    [
        .. FilePaths.SelectMany(draft.SelectTokens).OfType<JValue>().Where(path => path.Type == JTokenType.String),
        .. draft.SelectTokens("bayou.schema").Concat(draft.SelectTokens("bayou.schema[*]")).OfType<JValue>()
            .Where(part => part.Value is string text && text.EndsWith(".sql", StringComparison.OrdinalIgnoreCase)),
    ];

    private static HoconValue Source(JToken token, HoconObject root) => token.Parent switch
    {
        JProperty field => ((HoconObject)Source(field.Parent!, root))[field.Name]!,
        JArray list => ((HoconArray)Source(list, root)).Items[list.IndexOf(token)],
        _ => root,
    };

    /// <summary>A line that begins with a space is a command, and stays whole.</summary>
    private static IEnumerable<string> Wrap(string paragraph, int width = 110)
    {
        paragraph = string.Concat(paragraph.Select(character => char.IsControl(character) ? ' ' : character));
        while (paragraph.Length > width && paragraph[0] != ' ' && paragraph.LastIndexOf(' ', width) is > 0 and var space)
        {
            yield return paragraph[..space];
            paragraph = paragraph[(space + 1)..];
        }

        yield return paragraph;
    }
}
