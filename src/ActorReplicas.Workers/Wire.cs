using System.Reflection;
using Newtonsoft.Json;

namespace ActorReplicas.Workers;

/// <summary>JSON between processes. The reader always names the type, and the text never can.</summary>
internal static class Wire
{
    private static readonly JsonSerializerSettings Settings = new()
    {
        TypeNameHandling = TypeNameHandling.None,
        MetadataPropertyHandling = MetadataPropertyHandling.Ignore,
        DateParseHandling = DateParseHandling.None,
    };

    /// <summary>The version and, for a build from a repository, its commit. Digests hold only within one.</summary>
    public static string Release { get; } =
        typeof(Wire).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public static string Write(object value) => JsonConvert.SerializeObject(value, Settings);

    public static T Read<T>(string json) => (T)Read(json, typeof(T));

    public static object Read(string json, Type type) =>
        JsonConvert.DeserializeObject(json, type, Settings) ?? throw new JsonSerializationException("A message is empty.");
}
