using Newtonsoft.Json.Linq;

namespace ActorReplicas.Protocols;

/// <summary>The stored form of version ids: <c>[site, counter]</c>.</summary>
internal static class VersionJson
{
    public static JArray Write(VersionId version) => new(version.Site, version.Counter);

    public static JArray Write(IEnumerable<VersionId> versions) => new(versions.Select(Write));

    public static VersionId Read(JToken json) => new((int)json[0]!, (int)json[1]!);

    public static IEnumerable<VersionId> ReadAll(JToken? json) => json?.Select(Read) ?? [];
}
