using System.Globalization;
using ActorReplicas.Cli.Output;
using ActorReplicas.Hocon;
using ActorReplicas.Reports;

namespace ActorReplicas.Cli.Commands.Model;

/// <summary>The model's result for people.</summary>
internal static class ModelText
{
    public static void Write(Terminal terminal, ModelResult result)
    {
        var counts = result.Counts;
        terminal.Line($"{Words.Count(result.Replicas, "replica")}: {Words.Count(counts.Permuted, "permuted state")} "
            + $"({Large(counts.Reachable)} reachable, {Large((double)counts.Theoretical)} in theory)");
        terminal.Line();
        terminal.Table(
            ["ratio", "conflict-rate", "converged", "diverged", "residual"],
            result.Points.Select(point => point.Equilibrium).Select(point => new[]
            {
                ModelWords.Plain(point.Ratio), Digits(point.ConflictRate, 10), Words.Number(point.Converged),
                    Words.Number(point.Diverged),
                Digits(point.Residual, 1),
            }));

        if (result.Peak is not null || result.Convergence is not null)
            terminal.Line();
        if (result.Peak is { } peak)
            terminal.Line($"Conflicts peak at ratio {Words.Number(peak.Ratio)}, at rate {Words.Number(peak.ConflictRate)}.");
        if (result.Convergence is { } convergence)
        {
            terminal.Line($"Mean syncs from full divergence to agreement, without updates: {Words.Number(convergence.MeanSyncs)} "
                + $"(over {Words.Count(convergence.States, "state")}).");
        }

        WriteTrimmed(terminal, result.Points);
        WriteLikeliest(terminal, result.Points);
    }

    private static void WriteTrimmed(Terminal terminal, IReadOnlyList<ModelPoint> points)
    {
        if (points[0].Trim is null)
            return;
        terminal.Line();
        terminal.Table(ModelWords.TrimHeaders, points.Select(ModelWords.TrimRow));
    }

    private static void WriteLikeliest(Terminal terminal, IReadOnlyList<ModelPoint> points)
    {
        if (points[0].Likeliest is null)
            return;
        foreach (var point in points)
        {
            terminal.Line();
            terminal.Table(
                [$"likeliest at ratio {ModelWords.Plain(point.Equilibrium.Ratio)}", "probability", "pairs in conflict"],
                point.Likeliest!.Select(state =>
                    new[] { state.Drawing, Words.Number(state.Probability), Words.Number(state.ConflictingPairs) }));
        }

        terminal.Line();
        terminal.Line(ModelWords.StateKey);
    }

    private static string Large(double count) => count < 1e15 ? Words.Number(count) : Digits(count, 3);

    private static string Digits(double value, int digits) => value.ToString($"g{digits}", CultureInfo.InvariantCulture);
}
