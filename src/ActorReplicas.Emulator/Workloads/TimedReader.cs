using ActorReplicas.DataFiles;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;

namespace ActorReplicas.Emulator.Workloads;

/// <summary>Reads a timed workload, with the rates that groups have of their own.</summary>
internal static class TimedReader
{
    private const string Updates = "updates-per-hour";
    private const string Syncs = "syncs-per-hour";
    private const string Interval = "sync-interval";

    public static readonly string[] GroupKeys = [Updates, Syncs, Interval, "phases"];

    public static TimedWorkload Read(
        Section section, UpdateSettings updates, ScenarioContext context, ContactTrace? contacts,
        IReadOnlyList<LoggedUpdate>? log)
    {
        var duration = section["duration"].IsGiven || !(section["contacts"].IsSet || section["updates"].IsSet)
            ? section["duration"].Duration()
            : new[] { contacts?.Duration, log?[^1].Time }.Max() ?? TimeSpan.Zero;
        if (log?.Count(logged => logged.Time > duration) is > 0 and var late)
            context.Notes.Add($"The log has {Words.Count(late, "update")} after workload.duration, which the run leaves out.");

        var windDown = section["wind-down"].Duration();
        var interval = ReadInterval(section);
        var steady = new Phase(
            duration + windDown,
            Rate(section[Updates], isOffByDefault: log is not null),
            Rate(section[Syncs], isOffByDefault: interval is not null || contacts is not null));
        var usual = new Pace([.. Enumerable.Range(0, context.Roster.Count)], ReadPhases(section["phases"], steady), interval);

        var groups = context.GroupKeys.FindAll(entry => GroupKeys.Any(key => entry.Keys[key].IsSet));
        foreach (var (group, keys) in groups.Where(entry => !entry.Group.Members.Intersect(updates.Writers).Any()))
        {
            if (Quantities.Number(keys[Updates].Value) > 0)
                keys[Updates].Problem($"is set, but workload.writers leaves out {group.Name}", "Add it there.");
        }

        List<Pace> paces =
        [
            usual with { Replicas = [.. usual.Replicas.Except(groups.SelectMany(entry => entry.Group.Members))] },
            .. groups.Select(entry => ReadGroup(entry.Group, entry.Keys, usual, steady)),
        ];
        return new TimedWorkload(updates, duration, paces)
        {
            WindDown = windDown,
            Contacts = contacts?.Contacts,
            Log = log ?? [],
        };
    }

    /// <summary>
    /// A group's rate also replaces that of the workload's phases, and its way of syncing replaces the other way.
    /// </summary>
    private static Pace ReadGroup(ReplicaGroup group, Section keys, Pace usual, Phase steady)
    {
        var interval = ReadInterval(keys);
        var updates = keys[Updates].IfSet(Rate);
        var syncs = keys[Syncs].IfSet(Rate) ?? (interval is null ? null : 0);
        return new Pace(
            group.Members,
            keys["phases"].IsSet ? ReadPhases(keys["phases"], WithOwnRates(steady)) : [.. usual.Phases.Select(WithOwnRates)],
            syncs is null ? usual.SyncInterval : interval);

        Phase WithOwnRates(Phase phase) => new(phase.Duration, updates ?? phase.UpdatesPerHour, syncs ?? phase.SyncsPerHour);
    }

    private static TimeSpan? ReadInterval(Section section)
    {
        if (section[Interval].IsSet && section[Syncs].IsGiven)
            section[Interval].Problem($"cannot go with {Syncs}", "Keep one of them.");
        return section[Interval].IfSet(setting => setting.Duration(TimeSpan.FromMilliseconds(1)));
    }

    private static List<Phase> ReadPhases(Setting phases, Phase steady) =>
    [
        .. (phases.IsSet ? phases.Items(Limits.Phases) : []).Select(entry => entry.Section())
            .Select(phase => new Phase(
                phase["duration"].Duration(TimeSpan.FromMilliseconds(1)),
                phase[Updates].IfSet(Rate) ?? steady.UpdatesPerHour,
                phase[Syncs].IfSet(Rate) ?? steady.SyncsPerHour))
            .DefaultIfEmpty(steady),
    ];

    private static double Rate(Setting rate, bool isOffByDefault) => isOffByDefault && !rate.IsGiven ? 0 : Rate(rate);

    private static double Rate(Setting rate) => rate.Number(0, Limits.Rate);
}
