using ActorReplicas.Model;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Reports;

/// <summary>The result of <c>model --json</c>. Scripts depend on these names.</summary>
internal static class ModelJson
{
    public static JObject Of(ModelResult result) => new()
    {
        ["replicas"] = result.Replicas,
        ["states"] = result.Counts.Permuted,
        ["reachable-states"] = result.Counts.Reachable,

        // A power of two, so exact as a double; as an integer it would overflow in many JSON readers.
        ["theoretical-states"] = (double)result.Counts.Theoretical,
        ["points"] = new JArray(result.Points.Select(Of)),
        ["peak"] = result.Peak is { } peak ? Of(peak) : null,
        ["convergence"] = result.Convergence is { } convergence
            ? new JObject { ["mean-syncs"] = convergence.MeanSyncs, ["states"] = convergence.States }
            : null,
    };

    private static JObject Of(ModelPoint point)
    {
        var json = Of(point.Equilibrium);
        json["likeliest"] = point.Likeliest is { } states ? new JArray(states.Select(Of)) : null;
        json["states-for-99-percent"] = point.Trim?.StatesFor99Percent;
        json["trimmed"] = point.Trim is { } trim ? Of(trim.Trimmed) : null;
        return json;
    }

    private static JObject Of(Equilibrium equilibrium) => new()
    {
        ["ratio"] = double.IsInteger(equilibrium.Ratio) ? (long)equilibrium.Ratio : (JToken)equilibrium.Ratio,
        ["conflict-rate"] = equilibrium.ConflictRate,
        ["converged"] = equilibrium.Converged,
        ["diverged"] = equilibrium.Diverged,
        ["residual"] = equilibrium.Residual,
    };

    private static JObject Of(LikelyState state) => new()
    {
        ["state"] = state.Drawing,
        ["probability"] = state.Probability,
        ["conflicting-pairs"] = state.ConflictingPairs,
    };

    private static JObject Of(TrimmedModel trimmed) => new()
    {
        ["states"] = trimmed.States,
        ["probability"] = trimmed.Probability,
        ["conflict-rate"] = trimmed.ConflictRate,
        ["error"] = trimmed.Error,
    };
}
