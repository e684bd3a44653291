using System.Numerics;

namespace ActorReplicas.Model;

/// <summary>The long-run behaviour of the replicas at one ratio.</summary>
/// <param name="Ratio">Updates for each sync.</param>
/// <param name="ConflictRate">The share of all events, updates and syncs together, that report a conflict.</param>
/// <param name="Converged">The probability that all replicas are identical.</param>
/// <param name="Diverged">The probability that every pair of replicas is in conflict.</param>
/// <param name="Residual">The largest gap between the flows into and out of any state, relative to those flows.</param>
public sealed record Equilibrium(double Ratio, double ConflictRate, double Converged, double Diverged, double Residual);

/// <summary>Three ways to count the states of some number of replicas.</summary>
/// <param name="Theoretical">Four relations for each pair of replicas, whether or not they can occur together.</param>
/// <param name="Reachable">The states that updates and syncs can produce, with the replicas told apart by name.</param>
/// <param name="Permuted">The reachable states, with those that differ only in names counted once.</param>
public sealed record StateCounts(BigInteger Theoretical, long Reachable, int Permuted);

/// <summary>Golding's measure: how replicas that are all in conflict come to agree when there are no more updates.</summary>
/// <param name="MeanSyncs">The mean number of syncs, each between a random pair, until all replicas are identical.</param>
/// <param name="States">The permuted states that can occur on the way, both ends included.</param>
public sealed record Convergence(double MeanSyncs, int States);

/// <summary>A permuted state and its share of the time.</summary>
/// <param name="Drawing">
/// The state as text, such as <c>a=b &gt; c; d</c>: a and b are identical and newer than c, and d is in conflict with all three.
/// </param>
/// <param name="Probability">Its probability in equilibrium.</param>
/// <param name="ConflictingPairs">How many pairs of replicas would report a conflict if they synced.</param>
public sealed record LikelyState(string Drawing, double Probability, int ConflictingPairs);

/// <summary>The model solved again with only its likeliest states.</summary>
/// <param name="States">The states kept.</param>
/// <param name="Probability">The probability that they carry in the whole model.</param>
/// <param name="ConflictRate">The conflict rate of the trimmed model.</param>
/// <param name="Error">Its error relative to the exact rate: -0.1 is a tenth too low.</param>
public sealed record TrimmedModel(int States, double Probability, double ConflictRate, double Error);
