namespace ActorReplicas.Model.Chains;

/// <summary>
/// The equilibrium of a small chain by the elimination of Grassmann, Taksar and Heyman. It never subtracts, so the smallest
/// probabilities are as accurate as the largest.
/// </summary>
internal static class DenseSolver
{
    /// <summary>
    /// Solves a chain given as <c>rates[to][from]</c>, which is overwritten. The diagonal is ignored. Every state must be able
    /// to reach state 0.
    /// </summary>
    public static double[] Solve(double[][] rates)
    {
        var exits = new double[rates.Length];
        for (var last = rates.Length - 1; last > 0; last--)
        {
            // Take the last state out, and pass what entered it straight on to where it would have gone next.
            for (var to = 0; to < last; to++)
                exits[last] += rates[to][last];
            for (var to = 0; to < last; to++)
            {
                var share = rates[to][last] / exits[last];
                var into = rates[to];
                var intoLast = rates[last];
                for (var from = 0; share > 0 && from < last; from++)
                    into[from] += share * intoLast[from];
            }
        }

        var weights = new double[rates.Length];
        var total = weights[0] = 1;
        for (var to = 1; to < rates.Length; to++)
        {
            for (var from = 0; from < to; from++)
                weights[to] += weights[from] * rates[to][from];
            total += weights[to] /= exits[to];
        }

        return Array.ConvertAll(weights, weight => weight / total);
    }

    public static double[][] NoRates(int states) => [.. Enumerable.Range(0, states).Select(_ => new double[states])];
}
