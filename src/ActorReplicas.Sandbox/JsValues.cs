using System.Globalization;
using Jint;
using Jint.Native;
using Jint.Native.Object;
using Jint.Runtime;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Sandbox;

/// <summary>Copies values into and out of a script. No .NET object ever crosses.</summary>
internal sealed class JsValues(Engine engine, Meter meter)
{
    private const long LargestExactInteger = 1L << 53;
    private const int SizeOfValue = 64;

    public static ScriptFailure TooDeep() => new("a value is nested too deeply, or contains itself");

    public JsValue FromJson(JToken json) => json switch
    {
        JArray { Count: > ScriptLimits.ArrayLength } => throw Meter.ArrayTooLong(),
        JArray items => new JsArray(engine, [.. items.Select(FromJson)]),
        JObject fields => Object(fields.Properties().Select(field => (field.Name, FromJson(field.Value)))),
        JValue { Value: null } => JsValue.Null,
        JValue { Value: bool truth } => truth,
        JValue { Value: string text } => text,
        // As a number it would be rounded. SQLite turns the text back into the same integer in an INTEGER column.
        JValue { Value: long integer and (> LargestExactInteger or < -LargestExactInteger) } =>
            integer.ToString(CultureInfo.InvariantCulture),
        _ => (double)json,
    };

    public JToken ToJson(JsValue value, int depth = 0)
    {
        meter.Spend(SizeOfValue);
        return meter.CountCopy(value) switch
        {
            _ when depth > ScriptLimits.Nesting => throw TooDeep(),
            JsNull => JValue.CreateNull(),
            JsBoolean => value.AsBoolean(),
            JsString => value.ToString(),
            JsNumber when value.AsNumber() is var number && double.IsFinite(number) =>
                double.IsInteger(number) && Math.Abs(number) <= LargestExactInteger ? (JToken)(long)number : number,
            JsArray items => new JArray(items.Select(item => ToJson(item, depth + 1))),
            JsObject fields => new JObject(fields.GetOwnPropertyKeys(Types.String)
                .Select(name => (Name: name.ToString(), Value: fields.Get(name)))
                .Where(field => !field.Value.IsUndefined())
                .Select(field => new JProperty(field.Name, ToJson(field.Value, depth + 1)))),
            _ => throw new ScriptFailure($"{(value is ObjectInstance ? "a function, Map or Set" : value)} is not a JSON value"),
        };
    }

    private JsObject Object(IEnumerable<(string Name, JsValue Value)> fields)
    {
        var result = new JsObject(engine);
        foreach (var (name, value) in fields)
            result.CreateDataProperty(name, value);
        return result;
    }
}
