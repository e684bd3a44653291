using ActorReplicas.Model.Chains;
using ActorReplicas.Model.States;

namespace ActorReplicas.Model.Analysis;

/// <summary>
/// The mean time from full divergence to agreement, as an equilibrium: let agreement lead straight back to divergence, at the
/// pace of one sync. Each round trip then spends one step in agreement, and the time wanted everywhere else.
/// </summary>
internal static class ConvergenceTime
{
    public static Convergence Solve(int replicas, IProgress<ModelProgress>? progress, CancellationToken cancellation)
    {
        var chain = new Enumeration(replicas, SyncsOrRestart).From(State.Diverged(replicas), progress, cancellation);
        var (probabilities, _) = SparseSolver.Solve(chain, EventMix.Of(replicas, ratio: 1), progress, cancellation);
        return new Convergence((1 / probabilities[chain.NumberOf(State.Converged(replicas))]) - 1, chain.Count);
    }

    private static void SyncsOrRestart(in State state, List<Move> moves)
    {
        if (state == State.Converged(state.Replicas))
            moves.Add(new Move(CanonicalForm.Of(State.Diverged(state.Replicas)), EventKind.Sync, Moves.Pairs(state.Replicas)));
        else
            Moves.Syncs(state, moves);
    }
}
