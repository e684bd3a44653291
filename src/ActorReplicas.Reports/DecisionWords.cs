using ActorReplicas.Hocon;
using ActorReplicas.Scenarios;

namespace ActorReplicas.Reports;

/// <summary>What <c>choose</c> came to, in a sentence and in a chart.</summary>
internal static class DecisionWords
{
    private const int MostNamedPoints = 8;

    public static string Sentence(Decision decision)
    {
        var choice = decision.Choice;
        var budget = Words.List(choice.Budget.Select(bound => $"{bound.Metric} {bound.Wanted}"));
        var doubt = decision.Uncertain == 0
            ? ""
            : $" {Words.Count(decision.Uncertain, decision.Chosen is null ? "point" : "better point")} met the budget on "
                + "average, but with an interval too wide to be sure. Raise runs to find out.";
        if (decision.Chosen is not { } chosen)
        {
            return $"Nothing can be chosen: no point passes its checks and has {(budget.Length > 0 ? budget : choice.Metric)}"
                + $" over its whole 95% interval.{doubt}";
        }

        var rank =
            $"the {(choice.WantsMost ? "most" : "least")} {choice.Metric} "
                + $"({ResultWords.WithMargin(chosen.Metrics, choice.Metric)})";
        var found = Words.List(
            choice.Budget.Select(bound => $"{bound.Metric} is {ResultWords.WithMargin(chosen.Metrics, bound.Metric)}"));
        return $"Choose {(chosen.Parameters.Count > 0 ? ResultWords.Label(chosen) : "the scenario as it is")}. "
            + (budget.Length == 0 ? $"It has {rank}."
                : decision.Eligible.Count == 1 ? $"It is the only point that surely has {budget}: {found}."
                : $"Of the {decision.Eligible.Count} points with {budget}, it has {rank}; its {found}.")
            + (chosen.Runs == 1 ? " One run gives no interval, so raise runs to be sure." : doubt);
    }

    /// <summary>The cost of each point against the first quantity of the budget, or null without a budget.</summary>
    public static (Chart Chart, string Caption)? TradeOff(Decision decision, ScenarioResult result)
    {
        if (decision.Choice is not { Budget: [var bound, ..], Metric: var cost })
            return null;
        var points = result.Points.Where(point => point.Metrics.ContainsKey(cost) && point.Metrics.ContainsKey(bound.Metric))
            .OrderBy(point => point.Metrics[cost].Mean).ToList();
        if (points.Count == 0)
            return null;

        var x = AxisUnit.Of(cost, points);
        var y = AxisUnit.Of(bound.Metric, points);
        var marks = points
            .GroupBy(point => (points.Count <= MostNamedPoints || point == decision.Chosen ? ResultWords.Label(point) + ": " : "")
                + (point == decision.Chosen ? "chosen" : decision.Eligible.Contains(point)
                    ? "within budget"
                    : "not within budget"))
            .Select((same, look) => new Line(
                same.Key, Stroke.Points, look,
                [.. same.Select(point => (x.Scale(point.Metrics[cost]).Mean, y.Scale(point.Metrics[bound.Metric])))]))
            .ToList();
        var xs = marks.SelectMany(line => line.Points).Select(point => point.X).ToList();
        var limits = new[] { bound.Min, bound.Max }.Where(double.IsFinite).Select(limit => Line.Exact(
            "the budget", Stroke.Curve, marks.Count, [(xs.Min(), limit / y.Factor), (xs.Max(), limit / y.Factor)]));
        var caption = $"Each point's {cost} against its {bound.Metric}, which must be {bound.Wanted} over its whole interval."
            + (points.Count < result.Points.Count ? " Points that lack either metric are left out." : "");
        return (new Chart("The trade-off", x.Title, y.Title, [.. limits, .. marks]), caption);
    }
}
