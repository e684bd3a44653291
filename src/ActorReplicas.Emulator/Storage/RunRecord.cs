using ActorReplicas.Emulator.Scenarios;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Storage;

/// <summary>What a later run needs besides the replicas' and the observer's rows.</summary>
/// <param name="Clock">Virtual time so far, which the replicas' clocks go on from.</param>
/// <param name="Updates">Updates so far, which generated edits and items are numbered on from.</param>
/// <param name="Owners">The replica behind each identity that a restore made.</param>
/// <param name="Retired">The replicas that have left for good.</param>
internal sealed record RunRecord(TimeSpan Clock, int Updates, IReadOnlyList<int> Owners, IReadOnlyList<int> Retired)
{
    public static RunRecord Read(IStore? store, Roster roster)
    {
        var rows = store?.Read(Row.Run);
        var progress = rows?.GetValueOrDefault("progress");
        var members = rows?.GetValueOrDefault("members");
        int[] Replicas(string key) => [.. members?[key]?.Select(name => roster.IndexOf((string)name!)!.Value) ?? []];
        return new(new TimeSpan((long?)progress?["clock"] ?? 0), (int?)progress?["updates"] ?? 0, Replicas("renewed"),
            Replicas("retired"));
    }

    public static Row Progress(TimeSpan clock, long updates) =>
        new(Row.Run, "progress", new JObject { ["clock"] = clock.Ticks, ["updates"] = updates });

    public static Row Members(Roster roster, IEnumerable<int> owners, IEnumerable<int> retired) =>
        new(Row.Run, "members", new JObject
        {
            ["renewed"] = new JArray(roster.NamesOf(owners)),
            ["retired"] = new JArray(roster.NamesOf(retired)),
        });
}
