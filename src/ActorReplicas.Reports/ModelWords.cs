using System.Globalization;
using ActorReplicas.Hocon;

namespace ActorReplicas.Reports;

/// <summary>How the model's results are put, in the terminal and in reports alike.</summary>
internal static class ModelWords
{
    public const string StateKey =
        "a=b: identical. a > b, c: a is newer than b and c. Two replicas conflict when neither is equal or newer.";

    public static string[] TrimHeaders => ["ratio", "states for 99%", "states kept", "they carry", "trimmed rate", "error"];

    /// <summary>A ratio as it would be typed.</summary>
    public static string Plain(double ratio) => ((decimal)ratio).ToString(CultureInfo.InvariantCulture);

    public static string[] TrimRow(ModelPoint point)
    {
        var (needed, trimmed) = point.Trim!;
        return
        [
            Plain(point.Equilibrium.Ratio), Words.Number(needed), Words.Number(trimmed.States),
            Percent(trimmed.Probability), Words.Number(trimmed.ConflictRate), Percent(trimmed.Error),
        ];
    }

    // The second section spares a tiny negative error its sign.
    private static string Percent(double share) => share.ToString("0.00%;-0.00%", CultureInfo.InvariantCulture);
}
