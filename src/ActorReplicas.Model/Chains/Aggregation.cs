namespace ActorReplicas.Model.Chains;

/// <summary>
/// Sweeps soon settle how similar states compare, but are slow to move probability between calm states and storms of
/// conflicts. This lumps states with equally many versions and conflicts, solves the small chain of lumps exactly, and scales
/// each lump to its share. At the equilibrium that changes nothing, so the lumping costs no accuracy.
/// </summary>
internal sealed class Aggregation
{
    private const int StatesPerTask = 1 << 16;

    private readonly Chain _chain;
    private readonly double[] _chances;
    private readonly ushort[] _lumpOf;
    private readonly int _lumps;

    public Aggregation(Chain chain, double[] chances)
    {
        _chain = chain;
        _chances = chances;
        _lumpOf = new ushort[chain.Count];
        var lumps = new Dictionary<(int, int), ushort>();
        for (var state = 0; state < chain.Count; state++)
        {
            var likeness = (chain.Versions(state), chain.ConflictingPairs(state));
            if (!lumps.TryGetValue(likeness, out _lumpOf[state]))
                lumps.Add(likeness, _lumpOf[state] = (ushort)lumps.Count);
        }

        _lumps = lumps.Count;
    }

    public void Rebalance(double[] weights)
    {
        var parts = new double[(_chain.Count + StatesPerTask - 1) / StatesPerTask][][];
        Parallel.For(0, parts.Length, part => parts[part] = Flows(weights, part * StatesPerTask));
        var flows = parts[0];
        foreach (var part in parts.AsSpan(1))
        {
            for (var to = 0; to < _lumps; to++)
            {
                for (var from = 0; from < _lumps; from++)
                    flows[to][from] += part[to][from];
            }
        }

        // Taken as rates, the present flows have as their equilibrium the factors that bring them into balance.
        var factors = DenseSolver.Solve(flows);
        for (var state = 0; state < weights.Length; state++)
            weights[state] *= factors[_lumpOf[state]] * _lumps;
    }

    private double[][] Flows(double[] weights, int first)
    {
        var flows = DenseSolver.NoRates(_lumps);
        var lumpOf = _lumpOf;
        var chances = _chances;
        for (var state = first; state < Math.Min(first + StatesPerTask, weights.Length); state++)
        {
            var into = flows[lumpOf[state]];
            foreach (var edge in _chain.Entries(state))
                into[lumpOf[edge.State]] += weights[edge.State] * chances[edge.Label];
        }

        return flows;
    }
}
