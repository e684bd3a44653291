using Newtonsoft.Json.Linq;

namespace ActorReplicas.Bayou;

internal static class Json
{
    /// <summary>An object of the fields that have a value.</summary>
    public static JObject Object(params (string Name, JToken? Value)[] fields) => new(fields
        .Where(field => field.Value is not (null or JValue { Value: null }))
        .Select(field => new JProperty(field.Name, field.Value)));
}
