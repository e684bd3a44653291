using ActorReplicas.Protocols;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Items.Merging;

/// <summary>
/// A document as the parts that an edit can set or remove: fields at any depth, and the elements of lists. A part's path has a
/// line for each step down, so a parent's path sorts before its children's.
/// </summary>
internal static class DocumentParts
{
    /// <summary>The value of a part that stands for anything, such as an id that two elements have.</summary>
    public const string Anything = "?";

    /// <summary>The value of an element that is told apart by its own value.</summary>
    public const string Present = "+";

    public const string Object = "{}";
    public const string List = "[]";

    /// <summary>Each part's value: canonical JSON, or one of the constants here. A deleted document has none.</summary>
    public static Dictionary<string, string> Of(JToken? document)
    {
        Dictionary<string, string> parts = [];
        if (document is not null)
            Add(parts, "", document);
        return parts;
    }

    public static IEnumerable<string> AncestorsOf(string path)
    {
        while (path.Length > 0)
            yield return path = path[..path.LastIndexOf('\n')];
    }

    /// <summary>The part or its value as people write them: <c>address.city</c>, <c>items[id 3].count</c>.</summary>
    public static string Describe(string path) => path.Length == 0
        ? "the whole document"
        : string.Concat(path.Split('\n').Skip(1).Select(step => step[0] switch
        {
            '.' =>
                "." + (step[2..^1].All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '-') ? step[2..^1] : step[1..]),
            '#' => $"[id {step[1..]}]",
            _ => $"[{step[1..]}]",
        })).TrimStart('.');

    /// <summary>What an edit did, in the past tense. A null value is a removal.</summary>
    public static string DescribeEdit(string path, string? value)
    {
        var step = path[(path.LastIndexOf('\n') + 1)..];
        if (step is not ['#' or '=', ..])
            return value is null ? $"removed {Describe(path)}" : $"set {Describe(path)} to {DescribeValue(value)}";

        var element = step[0] == '#' ? $"the element with id {step[1..]}" : step[1..];
        var list = Describe(AncestorsOf(path).First());
        return value is null ? $"removed {element} from {list}" : $"added {element} to {list}";
    }

    public static string DescribeValue(string value) => value switch
    {
        Object => "an object",
        List => "a list",
        Present => "it",
        _ => value,
    };

    private static void Add(Dictionary<string, string> parts, string path, JToken value)
    {
        parts[path] = value switch { JObject => Object, JArray => List, _ => JsonValues.Canonical(value) };
        foreach (var field in (value as JObject)?.Properties() ?? [])
            Add(parts, $"{path}\n.{JsonConvert.ToString(field.Name)}", field.Value);

        foreach (var element in value as JArray ?? [])
        {
            if ((element as JObject)?["id"] is not { Type: not JTokenType.Null } id)
                parts[$"{path}\n={JsonValues.Canonical(element)}"] = Present;
            else if ($"{path}\n#{JsonValues.Canonical(id)}" is var own && parts.ContainsKey(own))
                parts[own] = Anything;
            else
                Add(parts, own, element);
        }
    }
}
