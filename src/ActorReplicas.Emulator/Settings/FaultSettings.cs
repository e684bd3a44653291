using ActorReplicas.Hocon;

namespace ActorReplicas.Emulator.Settings;

/// <summary>A fault that strikes now and then. Both times are the means of exponential draws.</summary>
/// <param name="Kind">Its key under <c>faults</c>.</param>
/// <param name="Every">From the start of one episode to the start of the next.</param>
/// <param name="Duration">How long one lasts; for a restore, the age of the backup.</param>
/// <param name="KeepsIdentity">Whether a restored replica keeps its identity.</param>
internal sealed record Episodes(string Kind, TimeSpan Every, TimeSpan Duration, bool KeepsIdentity);

/// <summary>The faults that a group can have of its own.</summary>
/// <param name="Availability">The share of the time that a member can be reached.</param>
/// <param name="Outage">The mean length of an outage, or null if availability is drawn afresh for each round or sync.</param>
/// <param name="ClockSkew">The most that a member's clock is off.</param>
internal sealed record MemberFaults(double Availability, TimeSpan? Outage, TimeSpan ClockSkew)
{
    /// <summary>Whether the scenario's crashes pass the members by.</summary>
    public bool HasOwnCrashes { get; init; }

    /// <summary>The crashes of each member by itself.</summary>
    public Episodes? Crashes { get; init; }
}

/// <summary>The <c>faults</c> section.</summary>
internal sealed record FaultSettings
{
    public static readonly IReadOnlyList<string> EpisodeKinds =
        ["partitions", "blocks", "offline", "crashes", "restores", "purges"];

    /// <summary>What <c>stress.without</c> can name.</summary>
    public static readonly IReadOnlyList<string> Troubles =
    [
        "message-loss", "session-termination", "duplication", "reordering", "availability", "clock-skew", .. EpisodeKinds,
        "wipes",
    ];

    private static readonly TimeSpan Instant = TimeSpan.FromMilliseconds(1);

    public double MessageLoss { get; private init; }

    public double SessionTermination { get; private init; }

    public bool TerminationPerMessage { get; private init; }

    /// <summary>One for each of the roster's groups, or if it has none, one for all.</summary>
    public IReadOnlyList<MemberFaults> ByGroup { get; private init; } = [];

    public double Duplication { get; private init; }

    public double Reordering { get; private init; }

    public IReadOnlyList<Episodes> Episodes { get; private init; } = [];

    public bool StrikeMessages => MessageLoss + SessionTermination + Duplication + Reordering > 0;

    public bool Any =>
        StrikeMessages || Episodes.Count > 0 || ByGroup.Any(group => group.Availability < 1 || group.Crashes is not null);

    public bool Has(string kind) =>
        Episodes.Concat(ByGroup.Select(group => group.Crashes)).Any(episodes => episodes?.Kind == kind);

    public static FaultSettings Read(Section faults, TimeSpan? roundLength, ScenarioContext context)
    {
        var episode = faults["episode"].Duration(Instant);
        var usual = new MemberFaults(faults["availability"].Share(), ReadOutage(faults), faults["clock-skew"].Duration());
        var own = context.GroupKeys.ToDictionary(entry => entry.Group, entry => ReadGroup(entry.Keys));
        return new()
        {
            MessageLoss = faults["message-loss"].Share(),
            SessionTermination = faults["session-termination"].Share(),
            TerminationPerMessage = faults["termination-per"].OneOf(["session", "message"]) == "message",
            Duplication = faults["duplication"].Share(),
            Reordering = faults["reordering"].Share(),
            ByGroup = [.. context.Roster.Groups.Select(group => own.GetValueOrDefault(group, usual)).DefaultIfEmpty(usual)],
            Episodes = [.. EpisodeKinds.Select(kind => ReadEpisodes(kind, faults[kind], episode)).OfType<Episodes>()],
        };

        MemberFaults ReadGroup(Section group) => new(
            group["availability"].IfSet(share => share.Share()) ?? usual.Availability,
            ReadOutage(group) ?? usual.Outage,
            group["clock-skew"].IfSet(skew => skew.Duration()) ?? usual.ClockSkew)
        {
            HasOwnCrashes = group["crashes"].IsSet,
            Crashes = group["crashes"].IsSet ? ReadEpisodes("crashes", group["crashes"], episode) : null,
        };

        TimeSpan? ReadOutage(Section section) => section["outage"].IfSet(
            outage => roundLength is { } round && outage.Value is HoconScalar { Kind: HoconKind.Number }
                ? round * outage.Number(0.001, 10_000)
                : outage.Duration(Instant));
    }

    private static Episodes? ReadEpisodes(string kind, Setting setting, TimeSpan usual)
    {
        if (setting.Value is not HoconObject)
        {
            var share = setting.Share();
            return share == 0
                ? null
                : new Episodes(kind, usual / Math.Max(share, usual / SettingLimits.Duration), usual, KeepsIdentity: false);
        }

        var section = setting.Section();
        var every = section["every"].Duration(Instant);
        var duration = kind == "purges"
            ? TimeSpan.Zero
            : section["duration"].IfSet(given => given.Duration(max: every))
                ?? new TimeSpan(Math.Min(usual.Ticks, every.Ticks / 2));
        return new Episodes(kind, every, duration,
            kind == "restores" && section["identity"].IfSet(identity => identity.OneOf(["new", "same"]) == "same") == true);
    }
}
