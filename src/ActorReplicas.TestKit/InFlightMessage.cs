using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Protocols;

namespace ActorReplicas.TestKit;

/// <summary>A message that has come through the network's faults and latency, and waits to be delivered.</summary>
public sealed class InFlightMessage
{
    private readonly SiteNames _sites;

    internal InFlightMessage(Flight flight, SiteNames sites)
    {
        Flight = flight;
        _sites = sites;
    }

    /// <summary>The replica that sent it.</summary>
    public string From => _sites.Roster[Flight.From];

    /// <summary>The replica that it is for.</summary>
    public string To => _sites.Roster[Flight.To];

    /// <summary>The part that it plays in its session.</summary>
    public MessageKind Kind => Message.Kind;

    /// <summary>The key of the item, or the id of the write, that it carries.</summary>
    public string? Key => Message.Subject;

    /// <summary>The protocol's own message.</summary>
    public SyncMessage Message => Flight.Messages[0];

    /// <summary>While true, stepping passes it over. <see cref="TestCluster.Deliver"/> still delivers it.</summary>
    public bool IsHeld { get; set; }

    internal Flight Flight { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{From} -> {To}: {Message.Describe(_sites.NameOf)}{(IsHeld ? " (held)" : "")}";
}
