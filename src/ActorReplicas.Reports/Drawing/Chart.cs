using ActorReplicas.Scenarios;

namespace ActorReplicas.Reports;

internal enum Stroke
{
    /// <summary>Markers joined by a line, in the band of their intervals.</summary>
    Observed,

    /// <summary>Markers and their intervals alone.</summary>
    Points,
    Curve,
    Steps,

    /// <summary>One of many staircases in the background.</summary>
    FaintSteps,

    /// <summary>An area on top of the layers before it, which have the same x values.</summary>
    Layer,
}

/// <summary>One set of points in a chart.</summary>
/// <param name="Name">Its name in the legend, or null to leave it out.</param>
/// <param name="Stroke">How it is drawn.</param>
/// <param name="Look">Chooses the colour, marker and dashes, so that a model's curve can match its observations.</param>
/// <param name="Points">In rising order of x.</param>
internal sealed record Line(string? Name, Stroke Stroke, int Look, IReadOnlyList<(double X, Estimate Y)> Points)
{
    public static Line Exact(string? name, Stroke stroke, int look, IEnumerable<(double X, double Y)> points) =>
        new(name, stroke, look, [.. points.Select(point => (point.X, new Estimate(point.Y, null, null)))]);
}

internal sealed record Chart(string Title, string XTitle, string YTitle, IReadOnlyList<Line> Lines)
{
    /// <summary>Names for x = 0, 1 and so on, if x is not a quantity.</summary>
    public IReadOnlyList<string>? Categories { get; init; }

    /// <summary>Whether y is a count, so that its ticks are whole numbers.</summary>
    public bool CountsUp { get; init; }

    /// <summary>Whether x rises by factors more than by sums, over a wide range.</summary>
    public bool HasLogX =>
        Categories is null && !CountsUp && Xs is [> 0, _, _, ..] xs && xs[^1] / xs[0] >= 16 && xs[xs.Count / 2] < xs[^1] / 3;

    public bool HasLogY => Lines.All(line => line.Stroke is Stroke.Observed or Stroke.Curve && line.Points.Count < 20)
        && Lines.SelectMany(line => line.Points).Select(point => point.Y.Mean).Order().ToList() is [> 0, ..] ys
            && ys[^1] / ys[0] >= 30;

    public List<double> Xs => [.. Lines.SelectMany(line => line.Points).Select(point => point.X).Distinct().Order()];

    public Picture Draw() => ChartPainter.Draw(this);
}
