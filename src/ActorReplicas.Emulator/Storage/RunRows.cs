using System.Collections.Immutable;
using ActorReplicas.Emulator.Settings;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Storage;

/// <summary>The stored form of a <see cref="RunRecord"/>.</summary>
internal static class RunRows
{
    public static RunRecord Read(IStore store, Roster roster)
    {
        var rows = Row.Parse(store.Read(Row.Run));
        var progress = rows.GetValueOrDefault("progress");
        var clock = new TimeSpan((long?)progress?["clock"] ?? 0);
        return new(clock, (int?)progress?["updates"] ?? 0, Members("renewed"), Members("retired"))
        {
            Exists = progress is not null,
            Borrowed = [.. Members("clones").Zip(rows.GetValueOrDefault("members")?["borrowed"]?.Values<int>() ?? [])],
        };

        ImmutableArray<int> Members(string key) =>
            [.. rows.GetValueOrDefault("members")?[key]?.Select(name => roster.IndexOf((string)name!)!.Value) ?? []];
    }

    public static Row Progress(TimeSpan clock, long updates) =>
        Row.Of(Row.Run, "progress", new JObject { ["clock"] = clock.Ticks, ["updates"] = updates });

    public static Row Members(SiteNames sites, IEnumerable<int> retired) => Row.Of(Row.Run, "members", new JObject
    {
        ["renewed"] = new JArray(sites.Roster.NamesOf(sites.LaterOwners)),
        ["retired"] = new JArray(sites.Roster.NamesOf(retired)),
        ["clones"] = new JArray(sites.Roster.NamesOf(sites.Borrowed.Select(clone => clone.Replica))),
        ["borrowed"] = new JArray(sites.Borrowed.Select(clone => clone.Site)),
    });
}
