using ActorReplicas.Emulator.Messages;

namespace ActorReplicas.Search.Explore;

/// <summary>A way through a plot, as a link to the schedule that it extends.</summary>
/// <param name="Parent">The schedule before the last move.</param>
/// <param name="Last">The steps of the last move.</param>
/// <param name="Played">How many of the searched's lines have begun.</param>
/// <param name="Losses">How many messages have been dropped.</param>
/// <param name="Sessions">For each open session, a hash of what each end has been given in it, and in what state.</param>
internal sealed record Schedule(Schedule? Parent, Line[] Last, int Played, int Losses, IReadOnlyDictionary<int, ulong> Sessions)
{
    public static readonly Schedule Empty = new(null, [], 0, 0, new Dictionary<int, ulong>());

    /// <summary>See <see cref="TriedMove.Key"/>.</summary>
    public ulong Key { get; init; }

    /// <summary>The session of the last move, and the replica that it delivered to, unless it was a step of the script.</summary>
    public (Session Session, ulong Hash, int? To)? Place { get; init; }

    /// <summary>The moves that were asleep before the last one.</summary>
    public TriedMove[] Asleep { get; init; } = [];

    public List<Line> Moves()
    {
        List<Line> moves = [];
        for (var link = this; link is not null; link = link.Parent)
            moves.InsertRange(0, link.Last);
        return moves;
    }
}
