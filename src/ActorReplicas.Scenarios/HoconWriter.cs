using System.Text;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Scenarios;

/// <summary>Writes JSON values as the HOCON that a person would type.</summary>
internal static class HoconWriter
{
    private const int Width = 120;

    public static string Document(JObject root) => string.Concat(root.Properties().Select(field => Field(field, "") + "\n"));

    public static string Inline(JToken value) => value switch
    {
        JObject { Count: 0 } => "{}",
        JObject fields =>
            $"{{ {string.Join(", ", fields.Properties().Select(field => Assignment(field, Inline(field.Value))))} }}",
        JArray items => $"[{string.Join(", ", items.Select(Inline))}]",
        JValue { Value: string text } when IsBare(text) => text,
        _ => value.ToString(Formatting.None),
    };

    public static string Key(string key) =>
        IsBare(key) && !key.Contains('.') && key != "include" ? key : JsonConvert.ToString(key);

    private static string Field(JProperty field, string indent) => indent + Assignment(field, Block(field.Value, indent));

    private static string Assignment(JProperty field, string value) =>
        $"{Key(field.Name)}{(field.Value is JObject ? " " : " = ")}{value}";

    private static string Block(JToken value, string indent)
    {
        var inline = Inline(value);
        var isList = value is JArray { Count: > 0 } items && items.All(item => item is JObject);
        if (value is JValue { Value: string code } && IsRaw(code))
            return $"\"\"\"{code}\"\"\"";
        if (value is JValue || (!isList && !HasRaw(value) && indent.Length + inline.Length <= Width))
            return inline;
        var text = new StringBuilder(value is JObject ? "{\n" : "[\n");
        foreach (var child in value)
            text.Append(child is JProperty field ? Field(field, indent + "  ") : $"{indent}  {Block(child, indent + "  ")}")
                .Append('\n');
        return text.Append(indent).Append(value is JObject ? '}' : ']').ToString();
    }

    private static bool HasRaw(JToken value) =>
        value is JValue { Value: string text } ? IsRaw(text) : value is JContainer && value.Any(HasRaw);

    /// <summary>Text of several lines, such as JavaScript, that reads back the same from between triple quotes.</summary>
    private static bool IsRaw(string text) =>
        text.Contains('\n') && !text.Contains("\"\"\"") && text.All(character => character == '\n' || !char.IsControl(character));

    /// <summary>A word that reads back as the same text: not a keyword's start, and not a number unless a unit follows.</summary>
    private static bool IsBare(string text) =>
        text.Length > 0
        && text.All(character => char.IsAsciiLetterOrDigit(character) || character is '-' or '_' or '.' or '%')
        && text is not ("true" or "false" or "null")
        && (char.IsAsciiLetter(text[0]) || text[^1] is '%' or 's' or 'n' or 'h' or 'd');
}
