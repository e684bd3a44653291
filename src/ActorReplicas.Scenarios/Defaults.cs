using ActorReplicas.Hocon;

namespace ActorReplicas.Scenarios;

/// <summary>config/defaults.conf.</summary>
internal static class Defaults
{
    private static readonly HoconObject Root = ConfigFile.Parse<ScenarioFile>("defaults.conf");

    public static HoconObject Scenario => (HoconObject)Root["scenario"]!;

    public static HoconObject Workloads => (HoconObject)Root["workloads"]!;

    /// <summary>The full path of a key that belongs in a section, for one that was written outside it.</summary>
    public static string? HomeOf(string key) => Scenario.Fields
        .Concat(Workloads.Fields.Select(kind => kind with { Key = "workload" }))
        .Where(section => section.Value is HoconObject fields && fields[key] is not null)
        .Select(section => $"{section.Key}.{key}")
        .FirstOrDefault();
}
