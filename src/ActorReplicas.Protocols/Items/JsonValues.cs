using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Protocols;

/// <summary>Users' JSON values: reading them unchanged, comparing them and merging them.</summary>
internal static class JsonValues
{
    private const int MaxDepth = 256;

    /// <summary>Unlike <see cref="JToken.Parse(string)"/>, leaves text that looks like a date as text.</summary>
    public static JToken Parse(string json)
    {
        using var reader =
            new JsonTextReader(new StringReader(json)) { DateParseHandling = DateParseHandling.None, MaxDepth = MaxDepth };
        return JToken.ReadFrom(reader);
    }

    /// <summary>Without white space.</summary>
    public static string Compact(JToken value) =>
        value is JValue { Value: long number } ? JsonConvert.ToString(number) : value.ToString(Formatting.None);

    /// <summary>One text for all spellings of a value: keys in order, and 1.0 as 1.</summary>
    public static string Canonical(JToken value) => Compact(Normalized(value));

    /// <summary>
    /// The distinct parts of the values, numbers first. An array's parts are its elements, so merging is associative.
    /// </summary>
    public static JArray SortedParts(IEnumerable<JToken> values) => new(values
        .SelectMany(value => value is JArray array ? array.AsEnumerable() : [value])
        .DistinctBy(Canonical)
        .OrderBy(part => part.Type switch { JTokenType.Integer or JTokenType.Float => 0, JTokenType.String => 1, _ => 2 })
        .ThenBy(part => part.Type is JTokenType.Integer or JTokenType.Float ? (double)part : 0)
        .ThenBy(part => part.Type == JTokenType.String ? (string)part! : Canonical(part), StringComparer.Ordinal));

    private static JToken Normalized(JToken value) => value switch
    {
        JObject fields => new JObject(fields.Properties()
            .OrderBy(field => field.Name, StringComparer.Ordinal)
            .Select(field => new JProperty(field.Name, Normalized(field.Value)))),
        JArray items => new JArray(items.Select(Normalized)),
        JValue { Type: JTokenType.Float } when (double)value is var number && double.IsInteger(number)
            && Math.Abs(number) < 1e15 =>
            (long)number,
        _ => value,
    };
}
