using ActorReplicas.Hocon;

namespace ActorReplicas.Emulator.Settings;

/// <summary>A range that a metric must lie in.</summary>
internal sealed record Expectation(string Metric, double Min, double Max, string Wanted, SourcePosition Position)
{
    // A mean of equal whole numbers may still be off in its last bit.
    private const double Slack = 1e-12;

    public static List<Expectation> ReadAll(Section section, IEnumerable<string> moreMetrics) =>
        [.. Emulator.Metric.Common.Concat(moreMetrics).Where(name => section[name].IsSet)
            .Select(name => Read(name, section[name]))];

    /// <summary>What is wrong with the value, or null if nothing is.</summary>
    public string? Complaint(double? value) => value switch
    {
        null => $"Expected {Metric} to be {Wanted}, but this run does not measure it.",
        { } found when found < Min - (Slack * Math.Abs(Min)) || found > Max + (Slack * Math.Abs(Max)) =>
            FormattableString.Invariant($"Expected {Metric} to be {Wanted}, but it is {found:0.##########}."),
        _ => null,
    };

    private static Expectation Read(string metric, Setting setting)
    {
        if (setting.Value is not HoconObject)
            return new Expectation(metric, setting.Amount(), setting.Amount(), Shown(setting), setting.Position);

        var range = setting.Section();
        var min = range["min"].IfSet(least => least.Amount());
        var max = range["max"].IfSet(most => most.Amount());
        List<string> wanted = [.. min is null ? [] : new[] { $"at least {Shown(range["min"])}" },
            .. max is null ? [] : new[] { $"at most {Shown(range["max"])}" }];
        if (range["near"].IsSet || range["within"].IsSet)
        {
            var near = range["near"].Amount();
            var within = range["within"].Amount();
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
    }

    private static string Shown(Setting number) => (number.Value as HoconScalar)?.Text ?? "";
}
