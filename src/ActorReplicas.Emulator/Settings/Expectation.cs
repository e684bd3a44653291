using ActorReplicas.Hocon;

namespace ActorReplicas.Emulator.Settings;

/// <summary>A range that a metric must lie in.</summary>
internal sealed record Expectation(string Metric, double Min, double Max, string Wanted, SourcePosition Position)
{
    // A mean of equal whole numbers may still be off in its last bit.
    private const double Slack = 1e-12;

    private string Unit => Emulator.Metric.IsTime(Metric) ? " s" : Emulator.Metric.IsSize(Metric) ? " B" : "";

    public static List<Expectation> ReadAll(Section section, IEnumerable<string> moreMetrics) =>
        [.. Emulator.Metric.Common.Concat(moreMetrics).Where(name => section[name].IsSet)
            .Select(name => Read(name, section[name]))];

    /// <summary>What is wrong with the value, or null if nothing is.</summary>
    public string? Complaint(double? value) => value switch
    {
        null => $"Expected {Metric} to be {Wanted}, but this run does not measure it"
            + (Emulator.Metric.Delays.Contains(Metric) ? ": too few of the updates arrived." : "."),
        { } found when found < Min - (Slack * Math.Abs(Min)) || found > Max + (Slack * Math.Abs(Max)) =>
            FormattableString.Invariant($"Expected {Metric} to be {Wanted}, but it is {found:0.##########}{Unit}."),
        _ => null,
    };

    private static Expectation Read(string metric, Setting setting)
    {
        if (setting.Value is not HoconObject)
            return new Expectation(metric, Amount(setting), Amount(setting), Shown(setting), setting.Position);

        var range = setting.Section();
        var min = range["min"].IfSet(Amount);
        var max = range["max"].IfSet(Amount);
        List<string> wanted = [.. min is null ? [] : new[] { $"at least {Shown(range["min"])}" },
            .. max is null ? [] : new[] { $"at most {Shown(range["max"])}" }];
        if (range["near"].IsSet || range["within"].IsSet)
        {
            var near = Amount(range["near"]);
            var within = Amount(range["within"]);
            min = Math.Max(min ?? double.MinValue, near - within);
            max = Math.Min(max ?? double.MaxValue, near + within);
            wanted.Add($"within {Shown(range["within"])} of {Shown(range["near"])}");
        }

        if (wanted.Count == 0)
            setting.Problem("expects nothing", "Give a number, near and within, or min or max.");
        else if (min > max)
            setting.Problem("can never hold, because its range is empty");
        return new Expectation(
            metric, min ?? double.NegativeInfinity, max ?? double.PositiveInfinity, Words.List(wanted), setting.Position);

        double Amount(Setting bound) =>
            Quantities.Share(bound.Value) is { } number ? number
            : Emulator.Metric.IsTime(metric)
                ? (Quantities.Ticks(bound.Value) / TimeSpan.TicksPerSecond) ?? bound.Wrong("seconds or a duration", 0.0)
            : Emulator.Metric.IsSize(metric)
                ? Quantities.Bytes(bound.AsQuantity()) ?? bound.Wrong("bytes or a size such as 12 MB", 0.0)
            : bound.Amount();
    }

    private static string Shown(Setting number) => (number.Value as HoconScalar)?.Text ?? "";
}
