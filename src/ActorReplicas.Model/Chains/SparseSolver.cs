namespace ActorReplicas.Model.Chains;

/// <summary>
/// The equilibrium of a large chain: Gauss-Seidel sweeps, with a step of <see cref="Aggregation"/> between them. Neither
/// subtracts, so every probability keeps its relative accuracy. The work is divided by the chain's size alone and every sum
/// has a fixed order, so all machines get the same bits.
/// </summary>
internal sealed class SparseSolver
{
    private const int Digits = 12;
    private const double Tolerance = 1e-12;
    private const double LargestResidual = 1e-11;
    private const int MaxSweeps = 1000;
    private const int SweepsPerAggregation = 2;

    private readonly Chain _chain;
    private readonly EventMix _mix;
    private readonly double[] _chances;
    private readonly double[] _weights;

    private SparseSolver(Chain chain, EventMix mix)
    {
        _chain = chain;
        _mix = mix;
        _chances = mix.ChanceByLabel();
        _weights = new double[chain.Count];
        Array.Fill(_weights, 1.0 / chain.Count);
    }

    /// <summary>The residual is the largest gap between the flows into and out of a state, relative to those flows.</summary>
    public static (double[] Probabilities, double Residual) Solve(
        Chain chain, EventMix mix, IProgress<ModelProgress>? progress, CancellationToken cancellation)
    {
        var solver = new SparseSolver(chain, mix);
        solver.Iterate(progress, cancellation);
        solver.Normalise();
        var residual = solver.Sweep(apply: false);
        return residual <= LargestResidual
            ? (solver._weights, residual)
            : throw new InvalidOperationException(FormattableString.Invariant($"The solver stopped at residual {residual:g2}."));
    }

    private void Iterate(IProgress<ModelProgress>? progress, CancellationToken cancellation)
    {
        var aggregation = new Aggregation(_chain, _chances);
        var change = 1.0;
        var settled = 0;
        for (var sweep = 1; sweep <= MaxSweeps && change > Tolerance; sweep++)
        {
            cancellation.ThrowIfCancellationRequested();

            // Near the end, the rounding in the aggregation's long sums would be all that still moves.
            if (sweep % SweepsPerAggregation == 0 && change > 10 * Tolerance)
                aggregation.Rebalance(_weights);
            change = Sweep(apply: true);
            settled = Math.Max(settled, (int)Math.Clamp(-Math.Log10(change), 0, Digits));
            progress?.Report(new ModelProgress(ModelStage.Solving, settled, Digits));
        }
    }

    // Gives each state in turn the weight at which it loses as much as it gains. This stays on one thread: the chain is nearly
    // periodic at extreme ratios, and states that are balanced side by side, blind to each other, oscillate.
    private double Sweep(bool apply)
    {
        var weights = _weights;
        var chances = _chances;
        var change = 0.0;
        for (var state = 0; state < weights.Length; state++)
        {
            var inflow = 0.0;
            foreach (var edge in _chain.Entries(state))
                inflow += weights[edge.State] * chances[edge.Label];
            var balanced = inflow / _chain.ExitChance(state, _mix);
            change = Math.Max(change, Math.Abs(balanced - weights[state]) / balanced);
            if (apply)
                weights[state] = balanced;
        }

        return change;
    }

    private void Normalise()
    {
        var total = 0.0;
        foreach (var weight in _weights)
            total += weight;
        foreach (ref var weight in _weights.AsSpan())
            weight /= total;
    }
}
