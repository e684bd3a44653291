namespace ActorReplicas.Model.States;

internal enum EventKind
{
    Update,
    Sync,
    Conflict,
}

/// <summary>A change of permuted state, and how many of the replicas (updates) or pairs (syncs) make it.</summary>
internal readonly record struct Move(UInt128 Target, EventKind Kind, int Ways);

/// <summary>Adds the moves out of a state to a list.</summary>
internal delegate void MoveRule(in State state, List<Move> moves);

internal static class Moves
{
    public static void UpdatesAndSyncs(in State state, List<Move> moves)
    {
        var twins = new Twins(state, state.Columns);
        for (var a = 0; a < state.Replicas; a++)
        {
            if (twins.Places[a] == 0)
                Add(state, state.Update(a), EventKind.Update, twins.Count(a), moves);
        }

        Syncs(state, moves);
    }

    public static void Syncs(in State state, List<Move> moves)
    {
        var twins = new Twins(state, state.Columns);
        for (var a = 0; a < state.Replicas; a++)
        {
            if (twins.Places[a] != 0)
                continue;
            for (var b = a + 1; b < state.Replicas; b++)
            {
                // One pair stands for all pairs between two classes of twins, or for all pairs within one.
                var within = twins.Sets[a] == twins.Sets[b];
                if (twins.Places[b] != (within ? 1 : 0))
                    continue;
                var ways = within ? Pairs(twins.Count(a)) : twins.Count(a) * twins.Count(b);
                Add(state, state.Sync(a, b), state.InConflict(a, b) ? EventKind.Conflict : EventKind.Sync, ways, moves);
            }
        }
    }

    public static int Pairs(int replicas) => replicas * (replicas - 1) / 2;

    private static void Add(in State from, in State to, EventKind kind, int ways, List<Move> moves)
    {
        if (to.Rows != from.Rows)
            moves.Add(new Move(CanonicalForm.Of(to), kind, ways));
    }
}
