using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Scenarios;

/// <summary>
/// The JSON Schema of scenarios. It knows keys, types, ranges and choices. What depends on other keys, such as whether a name
/// is a replica's, is left to the reader.
/// </summary>
internal static class ScenarioSchema
{
    private const string QuantityPattern = @"^\s*[-+]?\.?[0-9]";

    private static readonly string[] DefaultLines = ConfigFile.Text<ScenarioFile>("defaults.conf").Split('\n');

    public static JObject Of(UserCode userCode)
    {
        var root = new ReaderSurvey(userCode).Run();
        var schema = new JObject
        {
            ["$schema"] = "http://json-schema.org/draft-07/schema#",
            ["title"] = "ActorReplicas scenario",
        };
        schema.Merge(Closed(root.Keys.Select(key => (key.Key, key.Key == "sweep" ? Swept([root]) : Describe(key.Value)))));
        return schema;
    }

    private static JObject Describe(SettingShape shape)
    {
        // A key that is known and never read, such as vars, is free.
        var schema = shape.Demands.Count == 0 || shape.Wants<Demand.Anything>() ? [] : AnyOrNull(Forms(shape));
        if (shape.Default is not { } fallback)
            return schema;
        if (fallback is not (HoconObject or HoconScalar { Kind: HoconKind.Null }))
            schema["default"] = SettingJson.Of(fallback);
        if (fallback.Position.File == "config/defaults.conf"
            && DefaultLines[fallback.Position.Line - 1].Split(" # ", 2) is [_, var comment])
            schema["description"] = comment.Trim();
        return schema;
    }

    private static IEnumerable<JObject> Forms(SettingShape shape)
    {
        if (shape.Words.Any())
            yield return new() { ["enum"] = new JArray(shape.Words) };
        if (shape.Wants<Demand.Flag>())
            yield return Typed("boolean");
        if (shape.Wants<Demand.Text>())
            yield return Typed("string", "number", "boolean");
        if (shape.TakesScriptFile)
            yield return new() { ["type"] = "string", ["pattern"] = @"\.js$" };
        if (shape.Wants<Demand.Quantity>())
            yield return new() { ["type"] = new JArray("string", "number"), ["pattern"] = QuantityPattern };
        else if (shape.Demands.OfType<Demand.Number>().ToList() is [_, ..] ranges)
            yield return Range(ranges);
        if (shape.Wants<Demand.List>())
            yield return new() { ["type"] = "array", ["items"] = shape.Item is null ? new JObject() : Describe(shape.Item) };
        if (shape.Named is not null)
            yield return new() { ["type"] = "object", ["additionalProperties"] = Describe(shape.Named) };
        else if (shape.Tag is not null)
            yield return new() { ["anyOf"] = new JArray(shape.Keys[shape.Tag].Words.Select(word => Variant(shape, word))) };
        else if (shape.Wants<Demand.Fields>())
            yield return Closed(shape.Keys.Select(key => (key.Key, Describe(key.Value))));
    }

    private static JObject Variant(SettingShape shape, string word) => Closed(
        shape.Keys.Concat(shape.Variants.GetValueOrDefault(word)?.Keys ?? []).Where(key => key.Key != shape.Tag)
            .Select(key => (key.Key, Describe(key.Value)))
            .Prepend((shape.Tag!, new JObject { ["enum"] = new JArray(word) })));

    /// <summary>A sweep has the scenario's keys, and a list of values in place of each value.</summary>
    private static JObject Swept(IReadOnlyList<SettingShape> shapes)
    {
        if (shapes.Any(shape => shape.Demands.Count == 0 || shape.Wants<Demand.Anything>() || shape.Named is not null))
            return Typed("array", "object");
        var keys = shapes.SelectMany(shape => shape.Variants.Values.Prepend(shape)).SelectMany(shape => shape.Keys)
            .GroupBy(key => key.Key, key => key.Value).ToList();
        if (keys.Count == 0)
            return Typed("array");
        var schema = Closed(keys.Select(key => (key.Key, Swept([.. key]))));
        schema["type"] = new JArray("array", "object", "null");
        return schema;
    }

    private static JObject Range(List<Demand.Number> ranges) => new()
    {
        ["type"] = ranges.TrueForAll(range => range.IsWhole) ? "integer" : "number",
        ["minimum"] = Bound(ranges.Min(range => range.Min)),
        ["maximum"] = Bound(ranges.Max(range => range.Max)),
    };

    private static JToken Bound(double number) =>
        double.IsInteger(number) && Math.Abs(number) < 1e18 ? (long)number : (JToken)number;

    private static JObject Typed(params string[] types) => new() { ["type"] = types is [var only] ? only : new JArray(types) };

    private static JObject Closed(IEnumerable<(string Key, JObject Schema)> keys) => new()
    {
        ["type"] = "object",
        ["properties"] = new JObject(keys.DistinctBy(key => key.Key).Select(key => new JProperty(key.Key, key.Schema))),
        ["additionalProperties"] = false,
    };

    /// <summary>Null unsets any key. With a single form and no <c>anyOf</c>, an editor can say exactly what is wrong.</summary>
    private static JObject AnyOrNull(IEnumerable<JObject> forms)
    {
        var all = forms.ToList();
        if (all is not [var only] || only["type"] is not { } types)
            return new() { ["anyOf"] = new JArray(all.Append(Typed("null"))) };
        only["type"] = new JArray((types as JArray ?? new JArray(types)).Append("null"));
        return only;
    }
}
