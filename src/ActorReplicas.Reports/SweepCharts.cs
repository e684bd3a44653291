using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Workloads;
using ActorReplicas.Hocon;
using ActorReplicas.Scenarios;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Reports;

/// <summary>Charts a sweep: its longest numeric key along x, and a line for each combination of the others.</summary>
internal sealed class SweepCharts
{
    private const int MaxLines = 8;
    private const int MaxStacks = 2;
    private const int CurveSteps = 48;
    private const int MaxReplicasOfSmoothCurve = 7;

    private readonly ScenarioFile _file;
    private readonly Chart _frame;
    private readonly int _lineCount;
    private readonly List<(string Name, List<(double X, int Index, PointResult Point)> Points)> _lines;
    private readonly ModelComparison _model = new(CancellationToken.None);

    public SweepCharts(ScenarioFile file, ScenarioResult result)
    {
        var (key, values) = result.Points[0].Parameters.Properties()
            .Select(axis => (axis.Name,
                Values: result.Points.Select(point => ResultWords.Show(point.Parameters[axis.Name]!)).Distinct().ToList()))
            .MaxBy(axis => (axis.Values.Count > 1 && Scale(axis.Values) is not null, axis.Values.Count));
        var scale = values.Count > 1 ? Scale(values) : null;
        var xs = values.Index().ToDictionary(value => value.Item, value => scale?.Xs[value.Index] ?? value.Index);
        var lines = result.Points
            .Select((point, index) => (X: xs[ResultWords.Show(point.Parameters[key]!)], Index: index, Point: point))
            .GroupBy(entry => NameOf(entry.Point.Parameters, key),
                (name, entries) => (name, entries.OrderBy(entry => entry.X).ToList()))
            .ToList();
        _file = file;
        _lineCount = lines.Count;
        _lines = [.. lines.Take(MaxLines)];
        _frame =
            new Chart("", key + scale?.Unit, "", []) { Categories = scale is null ? values.ConvertAll(WithoutFolder) : null };
    }

    public (Chart Chart, string Caption) Of(string metric)
    {
        var curves = _lines.Select((line, look) =>
            Line.Exact(null, Stroke.Curve, look, metric == Metric.ConflictRate ? Curve(line.Points) : [])).ToList();
        var hasModel = _frame.Categories is null && curves.Exists(curve => curve.Points.Count > 1);
        var unit = AxisUnit.Of(metric, _lines.SelectMany(line => line.Points).Select(entry => entry.Point));
        var observed = _lines.Select((line, look) => new Line(
            line.Name.Length > 0 ? line.Name : hasModel ? "observed" : null,
            _frame.Categories is not null || (hasModel && curves[look].Points.Count > 1) ? Stroke.Points : Stroke.Observed,
            look,
            [.. line.Points.Where(entry => entry.Point.Metrics.ContainsKey(metric))
                .Select(entry => (entry.X + Dodge(look), unit.Scale(entry.Point.Metrics[metric])))]));
        if (hasModel && curves is [var only])
            curves[0] = only with { Name = "model" };

        var caption = (_file.First.Runs > 1
            ? $"Means of {Words.Count(_file.First.Runs, "run")} with their 95% intervals."
            : "One run for each point.")
            + (hasModel ? " The curves are the analytical model's." : "")
            + (_lines[0].Points.Count > ChartPainter.MaxPoints ? " The lines are thinned to evenly spaced points." : "")
            + (_lineCount > MaxLines ? $" {Words.Number(_lineCount - MaxLines)} more lines are left out." : "");
        return (_frame with { Title = metric, YTitle = unit.Title, Lines = [.. curves.Where(_ => hasModel), .. observed] },
            caption);
    }

    public IEnumerable<(Chart Chart, string Caption)> Stacks() => _lines
        .Where(
            line => _frame.Categories is null && line.Points.Exists(entry => Mean(entry.Point, Metric.IdenticalConflictRate) > 0))
        .OrderByDescending(line => line.Points.Max(entry => Mean(entry.Point, Metric.IdenticalConflictRate)))
        .Take(MaxStacks)
        .Select(line => (_frame with
        {
            Title = $"Conflicts by kind{(line.Name.Length > 0 ? $": {line.Name}" : "")}",
            YTitle = "conflicts per event",
            Lines =
            [
                Line.Exact("other conflicts", Stroke.Layer, 0, line.Points.Select(entry =>
                    (entry.X, Mean(entry.Point, Metric.ConflictRate) - Mean(entry.Point, Metric.IdenticalConflictRate)))),
                Line.Exact("identical conflicts", Stroke.Layer, 1,
                    line.Points.Select(entry => (entry.X, Mean(entry.Point, Metric.IdenticalConflictRate)))),
            ],
        }, "Stacked. In an identical conflict, the upper layer, both sides have equal content."));

    private static string WithoutFolder(string value) => value[(value.LastIndexOf('/') + 1)..];

    private static double Mean(PointResult point, string metric) => point.Metrics.GetValueOrDefault(metric)?.Mean ?? 0;

    private static string NameOf(JObject parameters, string except) => string.Join(", ", parameters.Properties()
        .Where(parameter => parameter.Name != except)
        .Select(parameter => ResultWords.Show(parameter.Value) is [var first, ..] text && char.IsLetter(first)
            && parameter.Value.Type == JTokenType.String
            ? text
            : $"{parameter.Name.Split('.')[^1]} = {ResultWords.Show(parameter.Value)}"));

    /// <summary>The values as numbers, shares or durations, if they are all of one kind.</summary>
    private static (List<double> Xs, string Unit)? Scale(List<string> texts)
    {
        var values = texts.ConvertAll(text => new Hocon.HoconScalar(default, Hocon.HoconKind.String, text));
        if (values.TrueForAll(value => Quantities.Number(value) is not null))
            return (values.ConvertAll(value => Quantities.Number(value)!.Value), "");
        if (values.TrueForAll(value => Quantities.Share(value) is not null))
            return (values.ConvertAll(value => Math.Round(100 * Quantities.Share(value)!.Value, 9)), " (%)");
        if (!values.TrueForAll(value => Quantities.Ticks(value) is not null))
            return null;
        var ticks = values.ConvertAll(value => Quantities.Ticks(value)!.Value);

        // By the shortest, so that 5 minutes is not marked as 0.083333 hours.
        var (unit, length) = Spread.UnitFor(new TimeSpan((long)ticks.Where(value => value > 0).DefaultIfEmpty().Min()));
        return (ticks.ConvertAll(value => value / length.Ticks), $" ({unit})");
    }

    /// <summary>Sets the lines of one category side by side.</summary>
    private double Dodge(int look) => _frame.Categories is null ? 0 : (look - ((_lines.Count - 1) / 2.0)) * 0.08;

    /// <summary>Along a sweep of the ratio, small models are also solved between the observed points.</summary>
    private IEnumerable<(double, double)> Curve(List<(double X, int Index, PointResult Point)> points)
    {
        var solved = points.FindAll(entry => entry.Point.Model.ConflictRate is not null);
        if (solved.Count < 2 || _frame.XTitle != "workload.ratio"
            || _file.ScenarioAt(solved[0].Index) is not { Workload: EventsWorkload events } scenario
            || scenario.Roster.Count > MaxReplicasOfSmoothCurve)
            return solved.Select(entry => (entry.X, entry.Point.Model.ConflictRate!.Value));
        return from ratio in ModelReport.Ratios(solved[0].X, solved[^1].X, CurveSteps)
               select (ratio, _model.For(scenario with { Workload = events with { Ratio = ratio } }).ConflictRate!.Value);
    }
}
