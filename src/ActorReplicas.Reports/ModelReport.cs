using ActorReplicas.Hocon;
using ActorReplicas.Model;

namespace ActorReplicas.Reports;

/// <summary>The page of <c>model --report</c>.</summary>
internal static class ModelReport
{
    private const string RatioTitle = "updates for each sync";

    /// <summary>Ratios spaced by equal factors, both ends included.</summary>
    public static double[] Ratios(double least, double most, int steps) =>
        [.. Enumerable.Range(0, steps + 1).Select(step => Math.Min(most, least * Math.Pow(most / least, (double)step / steps)))];

    /// <summary>The ratios to solve for the curves: fewer where each takes seconds.</summary>
    public static double[] CurveRatios(ModelRequest request) => Ratios(
        Math.Min(0.01, request.Ratios.Min()), Math.Max(100, request.Ratios.Max()),
        request.Replicas switch { <= 8 => 48, 9 => 24, _ => 8 });

    public static Chart States(string title, IReadOnlyList<Equilibrium> curve) => new(title, RatioTitle, "share of the time",
    [
        Line.Exact("all identical", Stroke.Curve, 0, curve.Select(point => (point.Ratio, point.Converged))),
        Line.Exact("all in conflict", Stroke.Curve, 1, curve.Select(point => (point.Ratio, point.Diverged))),
        Line.Exact("other states", Stroke.Curve, 2,
            curve.Select(point => (point.Ratio, Math.Max(0, 1 - point.Converged - point.Diverged)))),
    ]);

    public static Page Of(ModelRequest request, ModelResult result, IEnumerable<Equilibrium> between)
    {
        var page = new Page("model", $"The conflict rate of {result.Replicas} replicas",
            "One item under random updates and syncs, solved exactly.");
        List<Equilibrium> asked = [.. result.Points.Select(point => point.Equilibrium).OrderBy(point => point.Ratio)];
        List<Equilibrium> curve =
            [.. between.Concat(asked).Append(result.Peak).OfType<Equilibrium>().OrderBy(point => point.Ratio)];
        page.MainPicture = new Chart("Conflict rate", RatioTitle, "conflicts per event",
        [
            Line.Exact("model", Stroke.Curve, 0, curve.Select(point => (point.Ratio, point.ConflictRate))),
            Line.Exact("the ratios asked for", Stroke.Points, 1, asked.Select(point => (point.Ratio, point.ConflictRate))),
        ]).Draw();

        page.Add(null, Blocks.Tiles(Tiles(result)), Blocks.Gallery(
        [
            Blocks.Figure(page.MainPicture,
                $"Solved at {curve.Count} ratios. Few updates leave little to conflict, and few syncs find little."),
            Blocks.Figure(
                States("States", curve).Draw(), "The share of events after which the replicas are in each kind of state."),
        ]));
        page.Add("Values", Blocks.Table(
            ["ratio", "conflict-rate", "converged", "diverged"],
            asked.Select(point => new[] { ModelWords.Plain(point.Ratio), Words.Number(point.ConflictRate),
                Words.Number(point.Converged), Words.Number(point.Diverged) })));
        AddStates(page, result.Points);
        page.Add("Repeat it", Blocks.Code(
            $"replicas model --replicas {request.Replicas} --ratio {string.Join(',', request.Ratios.Select(ModelWords.Plain))}"
            + (request.Peak ? " --peak" : "") + (request.Convergence ? " --convergence" : "")
            + (request.Likeliest is { } listed ? $" --likeliest {listed}" : "")
                + (request.Trim is { } kept ? $" --trim {kept}" : "")));
        return page;
    }

    private static IEnumerable<(string, string, string)> Tiles(ModelResult result)
    {
        var first = result.Points[0].Equilibrium;
        yield return ("conflict-rate", Words.Number(first.ConflictRate), $"at ratio {ModelWords.Plain(first.Ratio)}");
        yield return ("converged", Words.Number(first.Converged), $"at ratio {ModelWords.Plain(first.Ratio)}");
        if (result.Peak is { } peak)
            yield return ("peak conflict-rate", Words.Number(peak.ConflictRate), $"at ratio {Words.Number(peak.Ratio)}");
        if (result.Convergence is { } convergence)
            yield return ("syncs to agree", Words.Number(convergence.MeanSyncs), "from full divergence");
        yield return ("permuted states", Words.Number(result.Counts.Permuted),
            $"of {Words.Number(result.Counts.Reachable)} reachable");
    }

    private static void AddStates(Page page, IReadOnlyList<ModelPoint> points)
    {
        if (points[0].Trim is not null)
            page.Add("Trimmed", Blocks.Table(ModelWords.TrimHeaders, points.Select(ModelWords.TrimRow)));
        if (points[0].Likeliest is null)
            return;
        page.Add("The likeliest states", Blocks.Note(ModelWords.StateKey), Blocks.Table(
            ["ratio", "state", "probability", "pairs in conflict"],
            points.SelectMany(point => point.Likeliest!, (point, state) =>
                new[] { ModelWords.Plain(point.Equilibrium.Ratio), state.Drawing, Words.Number(state.Probability),
                    Words.Number(state.ConflictingPairs) }),
            textColumns: 2));
    }
}
