using System.Globalization;
using ActorReplicas.Hocon;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace ActorReplicas.Reports;

/// <summary>Lays a chart out with OxyPlot. Lines differ in marker or dashes as well as in colour.</summary>
internal static class ChartPainter
{
    public const int MaxPoints = 100;

    private const double Width = 600;
    private const double Height = 360;
    private const int MaxTicks = 11;

    // OxyPlot measures text in points and lays it out in pixels. This size makes room for the 12.5 pixels that pictures use.
    private const double MeasuredFontSize = 12.5 * 96 / 72;

    private static readonly MarkerType[] Markers =
        [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond];
    private static readonly double[]?[] Dashes = [null, [5, 3], [1.5, 2.5], [7, 2.5, 1.5, 2.5], [11, 3]];

    public static Picture Draw(Chart chart)
    {
        var plot = Plot(Styled(Horizontal(chart), AxisPosition.Bottom, chart.XTitle),
            Styled(Vertical(chart), AxisPosition.Left, chart.YTitle));
        var floor = new Dictionary<double, double>();
        foreach (var series in chart.Lines.SelectMany(line => SeriesOf(Thinned(line), chart, floor)))
            plot.Series.Add(series);
        return new Picture(chart.Title, Width, Height, PlotSvg.Of(plot, Width, Height));
    }

    /// <summary>A bar for each name, from the top down.</summary>
    public static Picture Bars(string title, string unit, IEnumerable<(string Name, double Value)> values)
    {
        var bars = values.Take(MaxPoints).Reverse().ToList();
        var labels = bars.ConvertAll(bar => Label(bar.Name, 48));
        var names = new CategoryAxis { ItemsSource = labels, GapWidth = 0.6, TickStyle = TickStyle.None };
        var amounts = Styled(new LinearAxis { Minimum = 0, MaximumPadding = 0.03 }, AxisPosition.Bottom, unit);
        names.Position = AxisPosition.Left;
        amounts.MajorGridlineStyle = LineStyle.Solid;
        amounts.MajorGridlineColor = OxyColor.Parse(Palette.Grid);
        var plot = Plot(names, amounts);
        var items = bars.ConvertAll(bar => new BarItem(bar.Value));
        plot.Series.Add(new BarSeries { ItemsSource = items, FillColor = OxyColor.Parse(Palette.Blue) });
        var height = 70 + (22 * bars.Count);
        return new Picture(title, Width, height, PlotSvg.Of(plot, Width, height));
    }

    private static PlotModel Plot(Axis one, Axis other) => new()
    {
        Culture = CultureInfo.InvariantCulture,
        DefaultFont = "Arial",
        DefaultFontSize = MeasuredFontSize,
        TextColor = OxyColor.Parse(Palette.Ink),
        PlotAreaBorderColor = OxyColor.Parse(Palette.Muted),
        PlotAreaBorderThickness = new OxyThickness(0, 0, 0, 1),
        Padding = new OxyThickness(8, 10, 20, 8),
        Axes = { one, other },
        Legends =
        {
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.TopLeft,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendSymbolLength = 26,
                LegendPadding = 0,
                LegendFontSize = MeasuredFontSize,
            },
        },
    };

    private static Line Thinned(Line line)
    {
        var every = 1 + (line.Points.Count / (MaxPoints + 1));
        var last = line.Points.Count - 1;
        return line with { Points = [.. line.Points.Where((_, index) => index % every == 0 || index == last)] };
    }

    private static IEnumerable<Series> SeriesOf(Line line, Chart chart, Dictionary<double, double> floor)
    {
        var colour = OxyColor.Parse(Palette.Series[line.Look % Palette.Series.Count]);
        var name = line.Name is null ? null : Label(line.Name, 60);
        var means = line.Points.Select(point => new DataPoint(point.X, point.Y.Mean)).ToList();
        if (line.Stroke == Stroke.Layer)
        {
            var below = means.ConvertAll(point => new DataPoint(point.X, floor.GetValueOrDefault(point.X)));
            var above =
                means.ConvertAll(point => new DataPoint(point.X, floor[point.X] = floor.GetValueOrDefault(point.X) + point.Y));
            var fill = OxyColor.FromAColor((byte)(line.Look == 0 ? 60 : 190), colour);

            // An area's own swatch in the legend is a sliver.
            return [Area(below, above, fill), new RectangleBarSeries { Title = name, FillColor = fill, StrokeThickness = 0 }];
        }

        var drawn = line.Stroke is Stroke.Steps or Stroke.FaintSteps ? new StairStepSeries() : new LineSeries();
        drawn.Title = name;
        drawn.Color = colour;
        drawn.ItemsSource = means;
        drawn.StrokeThickness = line.Stroke == Stroke.Points ? 0 : 1.6;
        drawn.LineStyle = LineStyle.Solid;
        drawn.Dashes = line.Stroke == Stroke.Curve ? Dashes[line.Look % Dashes.Length] : null;
        if (drawn is StairStepSeries)
            (drawn.Color, drawn.StrokeThickness) = line.Stroke == Stroke.Steps
                ? (colour, 3)
                : (OxyColor.FromAColor(90, colour), 1);
        if (line.Stroke is not (Stroke.Observed or Stroke.Points))
            return [drawn];

        drawn.MarkerType = Markers[line.Look % Markers.Length];
        drawn.MarkerSize = 3.6;
        drawn.MarkerStroke = colour;
        drawn.MarkerFill = line.Look < Markers.Length ? colour : OxyColor.Parse(Palette.Paper);
        var lows = line.Points.Select(
            point => new DataPoint(point.X, Math.Max(point.Y.Low ?? point.Y.Mean, chart.HasLogY ? point.Y.Mean / 4 : 0)));
        var highs = line.Points.Select(point => new DataPoint(point.X, point.Y.High ?? point.Y.Mean));
        return line.Stroke == Stroke.Observed
            ? [Area(lows, highs, OxyColor.FromAColor(45, colour)), drawn]
            : [.. lows.Zip(
                highs, (low, high) => new LineSeries { Points = { low, high }, Color = colour, StrokeThickness = 1.2 }), drawn];
    }

    private static AreaSeries Area(IEnumerable<DataPoint> below, IEnumerable<DataPoint> above, OxyColor fill)
    {
        var area = new AreaSeries { Fill = fill, Color = OxyColors.Transparent, Color2 = OxyColors.Transparent };
        area.Points.AddRange(above);
        area.Points2.AddRange(below);
        return area;
    }

    private static Axis Horizontal(Chart chart)
    {
        if (chart.Categories is not { } names)
        {
            // A few observed values are their own best ticks.
            var xs = chart.Xs;
            var axis = chart.HasLogX ? xs.Count <= MaxTicks ? new LogAxisAt(xs) : new LogarithmicAxis() : (Axis)new LinearAxis();
            axis.MinimumPadding = 0.03;
            axis.MaximumPadding = 0.03;
            axis.MinimumMajorStep = xs.SkipLast(chart.CountsUp ? 1 : 0).All(double.IsInteger) ? 1 : 0;
            return axis;
        }

        var step = 1 + ((names.Count - 1) / MaxTicks);
        return new LinearAxis
        {
            Minimum = -0.5,
            Maximum = names.Count - 0.5,
            MajorStep = step,
            MinorStep = step,
            LabelFormatter = x => Label(names.ElementAtOrDefault((int)Math.Round(x)) ?? "", Math.Max(6, 56 * step / names.Count)),
        };
    }

    private static Axis Vertical(Chart chart)
    {
        var isFlat = chart.Lines.All(line => line.Points.All(point => point.Y.Mean == 0));
        var axis = chart.HasLogY
            ? new LogarithmicAxis { MinimumPadding = 0.05 }
            : (Axis)new LinearAxis { Minimum = 0, Maximum = isFlat ? 1 : double.NaN };
        axis.MaximumPadding = 0.06;
        axis.IntervalLength = 40;
        axis.MinimumMajorStep = chart.CountsUp ? 1 : 0;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.Parse(Palette.Grid);
        return axis;
    }

    private static Axis Styled(Axis axis, AxisPosition position, string title)
    {
        axis.Position = position;
        axis.Title = Label(title, 60) + (axis is LogarithmicAxis ? " (log scale)" : "");
        axis.TextColor = OxyColor.Parse(Palette.Muted);
        axis.TicklineColor = OxyColor.Parse(Palette.Muted);
        (axis.MinorTickSize, axis.MajorTickSize, axis.AxisTitleDistance) = position == AxisPosition.Bottom
            ? (0, 4, 6)
            : (0, 0, 10);
        axis.LabelFormatter ??= value =>
            Math.Abs(value) >= 1e6 ? value.ToString("0.#e0", CultureInfo.InvariantCulture) : Words.Number(Math.Round(value, 9));
        return axis;
    }

    /// <summary>OxyPlot reads <c>^{</c> and <c>_{</c> as the start of a superscript or subscript.</summary>
    private static string Label(string text, int most) => Html.Printable(Html.Clip(text, most)).Replace('\n', ' ')
        .Replace("^{", "^ {", StringComparison.Ordinal)
        .Replace("_{", "_ {", StringComparison.Ordinal);

    private sealed class LogAxisAt(List<double> ticks) : LogarithmicAxis
    {
        public override void GetTickValues(
            out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
        {
            var gap = Math.Pow(ticks[^1] / ticks[0], 0.07);
            var last = 0.0;
            majorLabelValues = majorTickValues = ticks.FindAll(tick => tick >= last * gap && (last = tick) > 0);
            minorTickValues = [];
        }
    }
}
