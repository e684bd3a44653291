using System.Collections.Immutable;
using Akka.Actor;

namespace ActorReplicas.Emulator.Messages;

/// <summary>A replica has started.</summary>
internal sealed record Attach(int Replica, IActorRef Actor);

/// <summary>A replica has crashed or retired. Its sessions are cut.</summary>
internal sealed record Detach(int Replica);

/// <summary>Runs sessions one after the other. The answer is the subjects that <see cref="Loss"/> did lose.</summary>
/// <param name="Pairs">In each the first replica pulls from the second.</param>
/// <param name="TwoWay">Whether the second then pulls from the first, which makes it a sync.</param>
/// <param name="Exposure">The faults that apply.</param>
internal sealed record Transfer(ImmutableArray<(int First, int Second)> Pairs, bool TwoWay, Exposure Exposure)
    : Request<ImmutableArray<string>>
{
    public ScriptedLoss? Loss { get; init; }

    /// <summary>When the contact that it relies on ends. What has not arrived by then is lost.</summary>
    public TimeSpan? Until { get; init; }

    /// <summary>Whether its messages wait at their destination until delivered by hand.</summary>
    public bool IsHeld { get; init; }
}

/// <summary>Which of the random faults a session is subject to. Partitions, blocks and stopped replicas apply to all.</summary>
internal enum Exposure
{
    AllFaults,

    /// <summary>A round has already drawn who is available.</summary>
    MessageFaults,

    /// <summary>Settling, and sessions whose messages a script moves by hand.</summary>
    None,
}

/// <summary>The losses that a script asks of one pull.</summary>
internal sealed record ScriptedLoss(IReadOnlySet<string> Subjects, bool LosesComplete, int? CutAfter);

/// <summary>Replaces any earlier partition. Replicas in no group form one more.</summary>
internal sealed record SetPartition(IReadOnlyList<IReadOnlyList<int>> Groups) : Request;

internal sealed record SetBlocked(int From, int To, bool IsBlocked) : Request;

internal sealed record SetOffline(int Replica, bool IsOffline) : Request;

/// <summary>Ends partitions and blocks.</summary>
internal sealed record HealNetwork : Request;

/// <summary>Heals the network, and makes every running replica available for good.</summary>
internal sealed record LiftFaults : Request;

/// <summary>Draws whether each replica takes part in the next round.</summary>
internal sealed record DrawAvailable : Request<ImmutableArray<bool>>;

/// <summary>Asks for a spanning tree of each group of these replicas that can sync now, parents first.</summary>
internal sealed record FindSyncTrees(ImmutableArray<int> Members) : Request<ImmutableArray<(int Parent, int Child)>>;

internal sealed record GetOpenSessions : Request<SessionRange>;

internal sealed record GetHeld : Request<HeldMessages>;

/// <summary>The messages that wait at their destinations, oldest first.</summary>
internal sealed record HeldMessages(ImmutableArray<Flight> Flights, int OpenSessions)
{
    /// <summary>Whether some session waits for time to pass, and not for a held message.</summary>
    public bool AwaitsTime => OpenSessions > Flights.DistinctBy(flight => flight.Session.Id).Count();
}

internal enum Move
{
    Deliver,
    Drop,
    Duplicate,
}

internal sealed record MoveFlight(Move Move, Flight Flight) : Request;

/// <summary>The answer is whether any message was held.</summary>
internal sealed record DropAllHeld : Request<bool>;

internal sealed record GetTraffic : Request<TrafficSummary>;

internal sealed record TrafficSummary(
    IReadOnlyDictionary<string, double> Metrics, ulong Digest, IReadOnlyDictionary<string, long> Coverage);
