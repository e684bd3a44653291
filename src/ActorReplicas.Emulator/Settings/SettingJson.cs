using ActorReplicas.Hocon;
using ActorReplicas.Protocols;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Settings;

/// <summary>Settings as JSON, and the way around a scenario that is held as JSON.</summary>
internal static class SettingJson
{
    public static JToken Of(HoconValue value) => JsonValues.Parse(value.ToJson(indented: false));

    public static JToken Json(this Setting setting)
    {
        setting.Problems.Listener?.Invoke(setting.Path, new Demand.Anything());
        try
        {
            var json = setting.Value is null ? JValue.CreateNull() : Of(setting.Value);
            if (!HasInfinity(json))
                return json;
        }
        catch (JsonReaderException)
        {
            // A whole number of several hundred digits.
        }

        return setting.Wrong<JToken>("a value with numbers of ordinary size", 0);
    }

    /// <summary>The object under a key, made if it is not there.</summary>
    public static JObject Part(this JObject parent, string key) =>
        parent[key] as JObject ?? (JObject)(parent[key] = new JObject());

    private static bool HasInfinity(JToken json) =>
        json is JValue value ? value.Value is double number && double.IsInfinity(number) : json.Any(HasInfinity);
}
