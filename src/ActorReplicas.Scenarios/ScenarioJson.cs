using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Scenarios;

/// <summary>
/// A scenario as a JSON tree, for tools that make and change scenarios. What they run is what a user can later run, since both
/// go through the same reader. Its paths start at the working folder.
/// </summary>
internal static class ScenarioJson
{
    private const int CommentWidth = 110;

    private static readonly string[] FilePaths =
        [.. DataFileSettings.Keys, .. DataFileSettings.Keys.Select(key => $"{key}.file")];

    private static readonly string[] AboutManyRuns = ["vars", "sweep", "runs", "expect", "choose", "show", "name", "description"];

    /// <summary>One point of a file, without the keys that are about many runs.</summary>
    public static JObject Of(ScenarioFile file, int point)
    {
        var resolved = (HoconObject)file.ResolvedAt(point);
        var scenario = (JObject)SettingJson.Of(new HoconObject(
            resolved.Position, [.. resolved.Fields.Where(field => !AboutManyRuns.Contains(field.Key))]));
        foreach (var path in PathsIn(scenario))
            path.Value = TextFile.Beside(Source(path, resolved).Position.File, (string)path!);
        foreach (var unset in scenario.Properties().Where(field => field.Value.Type == JTokenType.Null).ToList())
            unset.Remove();
        return scenario;
    }

    public static Scenario Read(JObject scenario, ScenarioSources sources)
    {
        const string Name = "generated.conf";
        var read = ScenarioReader.Read(ValueOf(scenario, new SourcePosition(Name, 1, 1)), Name, sources);

        // No such file exists for a message to point into.
        return read with { Script = [.. read.Script.Select(step => step with { Position = null })] };
    }

    /// <summary>The text of a file in <paramref name="folder"/>, under a comment.</summary>
    public static string Write(JObject scenario, string folder, IEnumerable<string> comment)
    {
        var copy = new JObject(scenario.Properties().OrderBy(field => field.Name == "script"));
        foreach (var path in PathsIn(copy))
            path.Value = Path.GetRelativePath(folder, (string)path!).Replace('\\', '/');
        var lines = comment.SelectMany(Wrap).Select(line => $"# {line}".TrimEnd() + "\n");
        return string.Concat(lines) + HoconWriter.Document(copy);
    }

    public static JObject Copy(this JObject scenario) => (JObject)scenario.DeepClone();

    public static JArray Steps(this JObject scenario) => scenario["script"] as JArray ?? [];

    public static bool Does(this JToken step, params string[] verbs) =>
        verbs.Contains((string?)step["do"], StringComparer.OrdinalIgnoreCase);

    /// <summary>What its text would be read as, without writing and parsing that text for each stress seed.</summary>
    private static HoconValue ValueOf(JToken json, SourcePosition place) => json switch
    {
        JObject fields => new HoconObject(place, FieldsOf(fields, place)),
        JArray items => new HoconArray(place, [.. items.Select(item => ValueOf(item, place))]),
        JValue { Value: string text } => new HoconScalar(place, HoconKind.String, text),
        JValue { Value: null } => new HoconScalar(place, HoconKind.Null, "null"),
        JValue { Value: bool flag } => new HoconScalar(place, HoconKind.Boolean, flag ? "true" : "false"),
        _ => new HoconScalar(place, HoconKind.Number, JsonValues.Compact(json)),
    };

    private static HoconField[] FieldsOf(JObject json, SourcePosition place)
    {
        var fields = new HoconField[json.Count];
        var count = 0;
        for (var field = (JProperty?)json.First; field is not null; field = (JProperty?)field.Next)
            fields[count++] = new HoconField(field.Name, place, ValueOf(field.Value, place));
        return fields;
    }

    private static List<JValue> PathsIn(JObject scenario) =>
    [
        .. FilePaths.SelectMany(scenario.SelectTokens).OfType<JValue>().Where(path => path.Type == JTokenType.String),
        .. ReplicaKinds.All.SelectMany(kind => kind.FilePathsIn(scenario)),
    ];

    private static HoconValue Source(JToken token, HoconObject root) => token.Parent switch
    {
        JProperty field => ((HoconObject)Source(field.Parent!, root))[field.Name]!,
        JArray list => ((HoconArray)Source(list, root)).Items[list.IndexOf(token)],
        _ => root,
    };

    /// <summary>A line that begins with a space is a command, and stays whole.</summary>
    private static IEnumerable<string> Wrap(string paragraph)
    {
        paragraph = string.Concat(paragraph.Select(character => char.IsControl(character) ? ' ' : character));
        return paragraph.StartsWith(' ') ? [paragraph] : Wrapping.Lines(paragraph, CommentWidth);
    }
}
