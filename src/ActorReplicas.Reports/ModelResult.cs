using ActorReplicas.Model;

namespace ActorReplicas.Reports;

/// <summary>What to work out. Likeliest and Trim are counts of states, or null to leave that part out.</summary>
internal sealed record ModelRequest(
    int Replicas, IReadOnlyList<double> Ratios, bool Peak, bool Convergence, int? Likeliest, int? Trim);

/// <summary>All that <c>replicas model</c> works out. What was not asked for is null.</summary>
internal sealed record ModelResult(
    int Replicas, StateCounts Counts, IReadOnlyList<ModelPoint> Points, Equilibrium? Peak, Convergence? Convergence);

internal sealed record ModelPoint(Equilibrium Equilibrium, IReadOnlyList<LikelyState>? Likeliest, ModelTrim? Trim);

/// <summary>How few states would do: how many carry 99% of the probability, and the model cut down to the likeliest.</summary>
internal sealed record ModelTrim(int StatesFor99Percent, TrimmedModel Trimmed);
