using ActorReplicas.Hocon;

namespace ActorReplicas.Emulator.Settings;

/// <summary>A fault that strikes now and then. Both times are the means of exponential draws.</summary>
/// <param name="Kind">Its key under <c>faults</c>.</param>
/// <param name="Every">From the start of one episode to the start of the next.</param>
/// <param name="Duration">How long one lasts; for a restore, the age of the backup.</param>
/// <param name="KeepsIdentity">Whether a restored replica keeps its identity.</param>
internal sealed record Episodes(string Kind, TimeSpan Every, TimeSpan Duration, bool KeepsIdentity);

/// <summary>The <c>faults</c> section.</summary>
internal sealed record FaultSettings
{
    public static readonly IReadOnlyList<string> EpisodeKinds =
        ["partitions", "blocks", "offline", "crashes", "restores", "purges"];

    /// <summary>What <c>stress.without</c> can name.</summary>
    public static readonly IReadOnlyList<string> Troubles =
        ["message-loss", "session-termination", "duplication", "reordering", "availability", "clock-skew", .. EpisodeKinds, "wipes"];

    private static readonly TimeSpan Instant = TimeSpan.FromMilliseconds(1);

    public double MessageLoss { get; private init; }

    public double SessionTermination { get; private init; }

    public bool TerminationPerMessage { get; private init; }

    public double Availability { get; private init; }

    public TimeSpan? Outage { get; private init; }

    public double Duplication { get; private init; }

    public double Reordering { get; private init; }

    public TimeSpan ClockSkew { get; private init; }

    public IReadOnlyList<Episodes> Episodes { get; private init; } = [];

    public bool StrikeMessages => MessageLoss + SessionTermination + Duplication + Reordering > 0;

    public bool Any => StrikeMessages || Availability < 1 || Episodes.Count > 0;

    public bool Has(string kind) => Episodes.Any(episodes => episodes.Kind == kind);

    public static FaultSettings Read(Section faults, TimeSpan? roundLength) => new()
    {
        MessageLoss = faults["message-loss"].Share(),
        SessionTermination = faults["session-termination"].Share(),
        TerminationPerMessage = faults["termination-per"].OneOf(["session", "message"]) == "message",
        Availability = faults["availability"].Share(),
        Outage = faults["outage"].IfSet(
            outage => roundLength is { } round && outage.Value is HoconScalar { Kind: HoconKind.Number }
            ? round * outage.Number(0.001, 10_000)
            : outage.Duration(Instant)),
        Duplication = faults["duplication"].Share(),
        Reordering = faults["reordering"].Share(),
        ClockSkew = faults["clock-skew"].Duration(),
        Episodes = [.. EpisodeKinds.Select(kind => ReadEpisodes(kind, faults[kind], faults["episode"].Duration(Instant)))
            .OfType<Episodes>()],
    };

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
