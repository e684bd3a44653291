using ActorReplicas.DataFiles;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;

namespace ActorReplicas.Emulator.Workloads;

/// <summary>Reads the <c>workload</c> section.</summary>
internal static class WorkloadReader
{
    private const int SpareRounds = 1000;
    private const int SpareRoundsPerReplica = 10;

    public static Workload? Read(Section section, HoconObject defaults, ScenarioContext context, ContactTrace? contacts)
    {
        var kind = section["kind"].OneOf(["rounds", "events", "timed"]);
        if (kind is null)
        {
            section.AllowAnyKey();
            return null;
        }

        section.UseDefaults((HoconObject)defaults[kind]!);
        var updates = ReadUpdates(section, context);
        var (workload, updateCount, syncCount) = kind switch
        {
            "rounds" => ReadRounds(section, updates, context.Roster.Count),
            "events" => ReadEvents(section, updates),
            _ => ReadTimed(section, updates, context.Roster.Count, contacts),
        };

        var copies = Math.Min(updateCount, updates.Items ?? double.MaxValue) * context.Roster.Count;
        if (updateCount + syncCount > Limits.Events)
            section.Problem($"comes to about {Words.Number(Math.Round(updateCount + syncCount))} updates and syncs, and the "
                + $"limit is {Words.Number(Limits.Events)}");
        else if (copies > Limits.Copies)
            section.Problem($"would leave about {Words.Number(Math.Round(copies))} copies of items at the replicas, and the "
                + $"limit is {Words.Number(Limits.Copies)}", "Set items to a smaller count.");
        return workload;
    }

    private static UpdateSettings ReadUpdates(Section section, ScenarioContext context)
    {
        var items = section["items"];
        var writers = section["writers"];
        List<int> listed = writers.Is("all") ? [.. Enumerable.Range(0, context.Roster.Count)] : context.Replicas(writers);
        if (listed.Count == 0 && writers.IsList && writers.Items().Count == 0)
            writers.Problem("is empty", "List at least one replica, or write all.");
        return new UpdateSettings(
            items.Is("unlimited") ? null : items.Integer(1, Limits.Items, "or unlimited"),
            section["deletes"].Share(),
            listed,
            section["locality"] is { IsSet: true } locality && locality.Section() is var shares
                ? new Locality(shares["updates"].Share(), shares["replicas"].Share())
                : null);
    }

    private static (Workload, double, double) ReadRounds(Section section, UpdateSettings updates, int replicas)
    {
        var rounds = section["rounds"].Integer(1, Limits.Rounds);
        var perRound = section["updates-per-round"].Integer(0, Limits.UpdatesPerRound);
        var maxRounds = section["max-rounds"].IfSet(max => max.Integer(rounds, 2 * Limits.Rounds, "and no fewer than rounds"))
            ?? (rounds + SpareRounds + (SpareRoundsPerReplica * replicas));
        var length = section["round-length"].Duration(TimeSpan.FromMilliseconds(1), TimeSpan.FromDays(30));
        if (length.TotalDays * maxRounds > Limits.RunLength.TotalDays)
            section["round-length"].Problem(
                $"makes the run longer than {Words.Number(Limits.RunLength.TotalDays)} days of virtual time");
        return (new RoundsWorkload(updates, rounds, perRound, maxRounds, length), (double)rounds * perRound,
            (double)rounds * replicas);
    }

    private static (Workload, double, double) ReadEvents(Section section, UpdateSettings updates)
    {
        var events = section["events"].Integer(0, Limits.Events);
        var ratio = section["ratio"].Number(0, Limits.Rate);
        return (new EventsWorkload(updates, events, ratio), events * ratio / (ratio + 1), Math.Floor(events / (ratio + 1)));
    }

    private static (Workload, double, double) ReadTimed(
        Section section, UpdateSettings updates, int replicas, ContactTrace? contacts)
    {
        var interval = section["sync-interval"].IfSet(setting => setting.Duration(TimeSpan.FromMilliseconds(1)));
        if (interval is not null && section["syncs-per-hour"].IsGiven)
            section["sync-interval"].Problem("cannot go with syncs-per-hour", "Keep one of them.");
        var duration = section["contacts"].IsSet && !section["duration"].IsGiven
            ? contacts?.Duration ?? TimeSpan.Zero
            : section["duration"].Duration();
        var syncsOtherwise = interval is not null || contacts is not null;
        var steady = new Phase(
            duration, section["updates-per-hour"].Number(0, Limits.Rate),
            syncsOtherwise && !section["syncs-per-hour"].IsGiven ? 0 : section["syncs-per-hour"].Number(0, Limits.Rate));

        List<Phase> phases = section["phases"].IsSet
            ? [.. section["phases"].Items(Limits.Phases).Select(phase => ReadPhase(phase.Section(), steady))]
            : [];
        if (phases.Count == 0)
            phases.Add(steady);
        var cycle = phases.Sum(phase => phase.Duration.TotalHours);
        double Total(Func<Phase, double> rate) =>
            cycle == 0
                ? 0
                : phases.Sum(phase => rate(phase) * phase.Duration.TotalHours) / cycle * duration.TotalHours * replicas;

        // Changes of phase count as events, since many short phases take as long to walk through.
        var others = (interval is { } every ? duration / every * replicas : 0)
            + (cycle == 0 ? 0 : duration.TotalHours / cycle * phases.Count);
        var workload = new TimedWorkload(updates, duration, phases) { SyncInterval = interval, Contacts = contacts?.Contacts };
        return (workload, Total(phase => phase.UpdatesPerHour), Total(phase => phase.SyncsPerHour) + others);
    }

    private static Phase ReadPhase(Section phase, Phase steady) => new(
        phase["duration"].Duration(TimeSpan.FromMilliseconds(1)),
        phase["updates-per-hour"].IfSet(rate => rate.Number(0, Limits.Rate)) ?? steady.UpdatesPerHour,
        phase["syncs-per-hour"].IfSet(rate => rate.Number(0, Limits.Rate)) ?? steady.SyncsPerHour);
}
