using ActorReplicas.DataFiles;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;

namespace ActorReplicas.Emulator.Workloads;

/// <summary>Reads the <c>workload</c> section.</summary>
internal static class WorkloadReader
{
    private const int MostZipf = 10;
    private const int SpareRounds = 1000;
    private const int SpareRoundsPerReplica = 10;

    public static Workload? Read(
        Section section, HoconObject defaults, ScenarioContext context, ContactTrace? contacts, IReadOnlyList<LoggedUpdate>? log)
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
            _ => WithCounts(TimedReader.Read(section, updates, context, contacts, log)),
        };

        var items = updates.Items is null || log is not null ? double.MaxValue : updates.KnownItems;
        var copies = Math.Min(updateCount, items) * context.Roster.Count;
        if (updateCount + syncCount > Limits.Events)
            section.Problem($"comes to about {Words.Number(Math.Round(updateCount + syncCount))} updates and syncs, and the "
                + $"limit is {Words.Number(Limits.Events)}");
        else if (copies > Limits.Copies)
            section.Problem($"would leave about {Words.Number(Math.Round(copies))} copies of items at the replicas, and the "
                + $"limit is {Words.Number(Limits.Copies)}", "Set items to a smaller count.");
        return workload with { PrefersUnseen = section["partner"].OneOf(["random", "longest-unseen"]) == "longest-unseen" };
    }

    private static UpdateSettings ReadUpdates(Section section, ScenarioContext context)
    {
        var items = section["items"];
        var writers = section["writers"];
        List<int> listed = writers.Is("all") ? [.. Enumerable.Range(0, context.Roster.Count)] : context.Replicas(writers);
        if (listed.Count == 0 && writers.IsList && writers.Items().Count == 0)
            writers.Problem("is empty", "List at least one replica, or write all.");
        var zipf = section["zipf"].Number(0, MostZipf);
        if (zipf > 0 && items.Is("unlimited"))
            section["zipf"].Problem("needs a number of items to skew", "Set workload.items.");

        return new UpdateSettings(
            items.Is("unlimited") ? null : items.Integer(1, Limits.Items, "or unlimited"),
            section["deletes"].Share(),
            listed,
            section["locality"] is { IsSet: true } locality && locality.Section() is var shares
                ? new Locality(shares["updates"].Share(), shares["replicas"].Share())
                : null)
        {
            ItemSize = section["item-size"].IfSet(Sizes.Read),
            Zipf = zipf,
            Own = section["own"].IsSet && section["own"].Section() is var own
                ? new OwnItems(own["items"].Integer(1, Limits.Items), own["share"].Share())
                : null,
        };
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

    private static (Workload, double, double) WithCounts(TimedWorkload timed) => (
        timed,
        timed.Log.Count + timed.Paces.Sum(pace => pace.Count(phase => phase.UpdatesPerHour, timed.Duration)),
        timed.Paces.Sum(pace => pace.Count(phase => phase.SyncsPerHour, timed.Length) + pace.OtherEvents(timed.Length)));
}
