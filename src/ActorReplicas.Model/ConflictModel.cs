using System.Numerics;
using ActorReplicas.Model.Analysis;
using ActorReplicas.Model.Chains;
using ActorReplicas.Model.States;

namespace ActorReplicas.Model;

/// <summary>
/// The exact Markov chain of one replicated item, after Wang, Kuenning and Reiher's permuted states. Each event is an update
/// at a random replica or a two-way sync of a random pair, and a sync that finds a conflict resolves it with a new version.
/// Build a model once and solve it for any number of ratios, from any number of threads.
/// </summary>
public sealed class ConflictModel
{
    private readonly Chain _chain;

    private ConflictModel(Chain chain) => _chain = chain;

    /// <summary>The fewest replicas that can conflict.</summary>
    public static int MinReplicas => 2;

    /// <summary>The most replicas that a model can have. So many take minutes and gigabytes; one fewer, seconds.</summary>
    public static int MaxReplicas => State.MaxReplicas;

    /// <summary>The most replicas whose diagram <see cref="ToDot"/> draws.</summary>
    public static int MaxDiagramReplicas => 6;

    /// <summary>The lowest ratio of updates to syncs that can be solved.</summary>
    public static double MinRatio => 1e-6;

    /// <summary>The highest ratio of updates to syncs that can be solved.</summary>
    public static double MaxRatio => 1e6;

    /// <summary>The number of replicas.</summary>
    public int Replicas => _chain.Replicas;

    /// <summary>The number of permuted states.</summary>
    public int States => _chain.Count;

    /// <summary>Finds every state that the replicas can reach from agreement, and the transitions between them.</summary>
    /// <exception cref="ArgumentOutOfRangeException">Outside <see cref="MinReplicas"/> to <see cref="MaxReplicas"/>.</exception>
    public static ConflictModel Build(
        int replicas, IProgress<ModelProgress>? progress = null, CancellationToken cancellation = default)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(replicas, MinReplicas);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(replicas, MaxReplicas);
        return new(new Enumeration(replicas, Moves.UpdatesAndSyncs).From(State.Converged(replicas), progress, cancellation));
    }

    /// <summary>The equilibrium at a ratio of updates to syncs. It has the same bits on every machine.</summary>
    /// <exception cref="ArgumentOutOfRangeException">Outside <see cref="MinRatio"/> to <see cref="MaxRatio"/>.</exception>
    public Equilibrium Solve(double ratio, IProgress<ModelProgress>? progress = null, CancellationToken cancellation = default) =>
        SolveStates(ratio, progress, cancellation).Equilibrium;

    /// <summary>Like <see cref="Solve"/>, but keeps the probability of every state.</summary>
    public StateDistribution SolveStates(
        double ratio, IProgress<ModelProgress>? progress = null, CancellationToken cancellation = default)
    {
        if (!(ratio >= MinRatio && ratio <= MaxRatio))
            throw new ArgumentOutOfRangeException(nameof(ratio), ratio, "The ratio must be from 0.000001 to 1000000.");
        var (probabilities, residual) = SparseSolver.Solve(_chain, EventMix.Of(Replicas, ratio), progress, cancellation);
        return new StateDistribution(_chain, ratio, probabilities, residual);
    }

    /// <summary>The equilibrium with the highest conflict rate, its ratio good to six digits. Takes ten solves or so.</summary>
    public Equilibrium FindPeak(IProgress<ModelProgress>? progress = null, CancellationToken cancellation = default) =>
        PeakSearch.Find(ratio => Solve(ratio, progress, cancellation));

    /// <summary>How long the replicas take to agree from full divergence, by syncs alone.</summary>
    public Convergence SolveConvergence(IProgress<ModelProgress>? progress = null, CancellationToken cancellation = default) =>
        ConvergenceTime.Solve(Replicas, progress, cancellation);

    /// <summary>How many states there would be without each of the model's two reductions.</summary>
    public StateCounts CountStates()
    {
        var namings = Enumerable.Range(1, Replicas).Aggregate(1L, (product, factor) => product * factor);
        var reachable = ParallelEnumerable.Range(0, States).Sum(state => namings / CanonicalForm.Symmetries(_chain[state]));
        return new StateCounts(BigInteger.Pow(4, Moves.Pairs(Replicas)), reachable, States);
    }

    /// <summary>The transition diagram in Graphviz's DOT language.</summary>
    /// <exception cref="InvalidOperationException">The model has more than <see cref="MaxDiagramReplicas"/> replicas.</exception>
    public string ToDot() => Replicas <= MaxDiagramReplicas
        ? DotDiagram.Of(_chain)
        : throw new InvalidOperationException($"A diagram can show at most {MaxDiagramReplicas} replicas.");
}
