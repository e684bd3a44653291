using ActorReplicas.Emulator.Settings;
using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Messages;

/// <summary>Carry out a local command. <paramref name="Clock"/> is the time by the replica's own clock.</summary>
internal sealed record Execute(Command Command, TimeSpan Clock, ItemKey? NewestItem = null);

/// <summary>The replica's own clock is now this far ahead.</summary>
internal sealed record SkewClock(TimeSpan Offset);

/// <summary>Has the replica send its real state to the observer as an <see cref="Audit"/>. The observer replies.</summary>
internal sealed record Inspect(ItemKey? NewestItem) : Request;

/// <summary>
/// Some actor has made keys for new item names. The driver and the fabric hear of it, and give a replica the newest key with
/// each input. That key stands for all the earlier ones: see <see cref="ItemCatalog"/>.
/// </summary>
internal sealed record ItemsNamed(ItemKey Newest);

/// <summary>Comes before a crash or a backup, for a replica that does not store its state as it goes.</summary>
internal sealed record SaveState : Request;

internal sealed record GetKnowledge : Request<IKnowledge>;

/// <summary>Asks for the metrics that are means over the running replicas.</summary>
internal sealed record GetGauges : Request<IReadOnlyDictionary<string, double>>;

/// <summary>Asks for the replica's state for people, as JSON, with at most so many entries in each list.</summary>
internal sealed record Describe(SiteNames Sites, int Most = Describe.Usual) : Request<string>
{
    public const int Usual = 50;
}

/// <summary>From now on send a <see cref="StateShown"/> in these names after each input, or with null no longer.</summary>
internal sealed record ShowStates(SiteNames? Sites);
