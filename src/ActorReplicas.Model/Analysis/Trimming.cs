using ActorReplicas.Model.Chains;

namespace ActorReplicas.Model.Analysis;

internal static class Trimming
{
    /// <summary>The equilibrium of a chain cut down to the chosen states that lead both to and from the first one.</summary>
    public static (int[] Kept, double[] Probabilities) Solve(Chain chain, EventMix mix, int[] chosen)
    {
        var rates = RatesAmong(chain, mix, chosen);
        var downstream = ReachedFromFirst(chosen.Length, (from, to) => rates[to][from] > 0);
        var upstream = ReachedFromFirst(chosen.Length, (to, from) => rates[to][from] > 0);
        int[] kept = [.. chosen.Where((_, i) => downstream[i] && upstream[i])];
        return (kept, DenseSolver.Solve(RatesAmong(chain, mix, kept)));
    }

    private static double[][] RatesAmong(Chain chain, EventMix mix, int[] states)
    {
        var places = states.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var rates = DenseSolver.NoRates(states.Length);
        for (var to = 0; to < states.Length; to++)
        {
            foreach (var edge in chain.Entries(states[to]))
            {
                if (places.TryGetValue(edge.State, out var from))
                    rates[to][from] += mix.Chance(edge);
            }
        }

        return rates;
    }

    private static bool[] ReachedFromFirst(int count, Func<int, int, bool> leads)
    {
        var reached = new bool[count];
        var pending = new Stack<int>([0]);
        reached[0] = true;
        while (pending.TryPop(out var state))
        {
            for (var next = 0; next < count; next++)
            {
                if (reached[next] || !leads(state, next))
                    continue;
                reached[next] = true;
                pending.Push(next);
            }
        }

        return reached;
    }
}
