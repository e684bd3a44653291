using ActorReplicas.Model.Analysis;
using ActorReplicas.Model.Chains;
using ActorReplicas.Model.States;

namespace ActorReplicas.Model;

/// <summary>The probability of every permuted state at one ratio. It keeps its whole model in memory.</summary>
public sealed class StateDistribution
{
    private readonly Chain _chain;
    private readonly double[] _probabilities;
    private readonly Lazy<int[]> _likeliestFirst;

    internal StateDistribution(Chain chain, double ratio, double[] probabilities, double residual)
    {
        _chain = chain;
        _probabilities = probabilities;
        _likeliestFirst = new(() => [.. Enumerable.Range(0, chain.Count).OrderByDescending(state => probabilities[state])]);
        Equilibrium = new Equilibrium(
            ratio,
            ConflictRate(ratio, Enumerable.Range(0, chain.Count), probabilities),
            probabilities[chain.NumberOf(State.Converged(chain.Replicas))],
            probabilities[chain.NumberOf(State.Diverged(chain.Replicas))],
            residual);
    }

    /// <summary>The most states that <see cref="Trim"/> can keep.</summary>
    public static int MaxTrimmedStates => 2000;

    /// <summary>The figures that sum up the distribution.</summary>
    public Equilibrium Equilibrium { get; }

    /// <summary>The likeliest states, in falling order; all of them if there are fewer than asked for.</summary>
    public IReadOnlyList<LikelyState> Likeliest(int count)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        return [.. _likeliestFirst.Value.Take(count).Select(state =>
            new LikelyState(StateDrawing.Of(_chain[state]), _probabilities[state], _chain.ConflictingPairs(state)))];
    }

    /// <summary>The fewest states that together carry a share of the probability, such as 0.99.</summary>
    public int StatesCarrying(double share)
    {
        if (share is not (> 0 and <= 1))
            throw new ArgumentOutOfRangeException(nameof(share), share, "The share must be above 0 and at most 1.");

        // Counted from the unlikely end, where small probabilities are not lost in a large sum.
        var count = _chain.Count;
        var dropped = 0.0;
        while (count > 1 && (dropped += _probabilities[_likeliestFirst.Value[count - 1]]) <= 1 - share)
            count--;
        return count;
    }

    /// <summary>
    /// Solves the diagram of the likeliest states alone, in which an event that would lead to any other state changes nothing.
    /// States that this cuts off from the likeliest, in either direction, are dropped too.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The count is outside 1 to <see cref="MaxTrimmedStates"/>.</exception>
    public TrimmedModel Trim(int count)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(count, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(count, MaxTrimmedStates);
        var mix = EventMix.Of(_chain.Replicas, Equilibrium.Ratio);
        var (kept, probabilities) = Trimming.Solve(_chain, mix, [.. _likeliestFirst.Value.Take(count)]);
        var rate = ConflictRate(Equilibrium.Ratio, kept, probabilities);
        var error = (rate / Equilibrium.ConflictRate) - 1;
        return new TrimmedModel(kept.Length, kept.Sum(state => _probabilities[state]), rate, error);
    }

    // A conflict is reported by a transition: the sync of a pair that is in conflict.
    private double ConflictRate(double ratio, IEnumerable<int> states, double[] probabilities)
    {
        var meanPairs = 0.0;
        foreach (var (index, state) in states.Index())
            meanPairs += probabilities[index] * _chain.ConflictingPairs(state);
        return meanPairs * EventMix.Of(_chain.Replicas, ratio).PerPair;
    }
}
