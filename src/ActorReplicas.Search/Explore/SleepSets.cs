namespace ActorReplicas.Search.Explore;

/// <summary>A move that was tried, and what it turned out to involve.</summary>
/// <param name="Key">The same for this move in every state in which it can be made.</param>
/// <param name="Session">The hash that its session had before it.</param>
/// <param name="Replicas">A bit for each replica that was given an input, modulo 64. A step of the script has them all.</param>
internal readonly record struct TriedMove(ulong Key, ulong Session, ulong Replicas)
{
    /// <summary>Such moves lead to the same state in either order.</summary>
    public bool IsIndependentOf(TriedMove other) => Session != other.Session && (Replicas & other.Replicas) == 0;
}

/// <summary>
/// Skips orders that differ only in independent moves, by Godefroid's sleep sets. Once move a has been tried from a state, it
/// sleeps after an independent move b, since a then b has covered b then a. Every state is still reached.
/// </summary>
/// <param name="isOn">False tries every order.</param>
internal sealed class SleepSets(bool isOn)
{
    // For each state seen, the moves that have never been tried from it.
    private readonly Dictionary<ulong, TriedMove[]> _untried = [];
    private readonly List<TriedMove> _siblings = [];
    private Schedule? _parent;

    public int StateCount => _untried.Count;

    public bool HasSeen(ulong state) => _untried.ContainsKey(state);

    /// <summary>The successors worth trying. Call it for the schedules of one parent in a row.</summary>
    public IEnumerable<Schedule> Expand(Schedule schedule, Visited visited)
    {
        if (!ReferenceEquals(schedule.Parent, _parent))
            _siblings.Clear();
        _parent = schedule.Parent;

        TriedMove[] asleep = [.. schedule.Asleep.Concat(_siblings).Where(other => isOn && other.IsIndependentOf(visited.Move))];
        _siblings.Add(visited.Move);

        var awake = visited.Successors.Where(next => !Has(asleep, next.Key)).ToList();
        if (_untried.TryGetValue(visited.Fingerprint, out var untried))
        {
            // Reached by another way, a state still owes the moves that slept each time before.
            awake.RemoveAll(next => !Has(untried, next.Key));
            asleep = Array.FindAll(asleep, move => Has(untried, move.Key));
        }

        _untried[visited.Fingerprint] = asleep;
        return awake.Select(next => next with { Asleep = asleep });
    }

    private static bool Has(TriedMove[] moves, ulong key) => Array.Exists(moves, move => move.Key == key);
}
