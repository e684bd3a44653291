using System.CommandLine;
using System.Globalization;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;

namespace ActorReplicas.Cli.Options;

/// <summary>Options that several commands share.</summary>
internal static class CommonOptions
{
    private const int MaxJobs = 1024;

    public static Option<bool> Json() => new("--json") { Description = "Print the result as JSON." };

    public static Option<string?> Path(string name, string description) =>
        new(name) { HelpName = "PATH", Description = description };

    public static Option<string?> Report() =>
        Path("--report", "Write a self-contained HTML page with pictures. If PATH ends in .svg, write only its main picture.");

    public static Option<string?> JUnit(string cases) => Path("--junit", $"Write JUnit XML, with a test case for {cases}.");

    public static Option<long?> Seed(string description) => Whole("--seed", description, -Limits.Seed, Limits.Seed);

    public static Option<long?> Jobs() =>
        Whole("--jobs", "How many runs go at once. Results do not depend on it. [default: the cores]", 1, MaxJobs);

    public static int JobsIn(this ParseResult arguments, Option<long?> jobs) =>
        (int)(arguments.GetValue(jobs) ?? Environment.ProcessorCount);

    public static Option<TimeSpan?> Duration(string name, string description) => new(name)
    {
        HelpName = "DURATION",
        Description = description,
        CustomParser = result =>
        {
            // A bare number would be milliseconds, which nobody means here.
            var text = result.Tokens[0].Value;
            if (text is [.., >= 'a' and <= 'z'] && Quantities.Ticks(text) is > 0 and var ticks
                && ticks <= SettingLimits.Duration.Ticks)
                return new TimeSpan((long)ticks);
            result.AddError($"{name} must be a duration with its unit, such as 30s or 10min, not {Words.Quote(text)}.");
            return null;
        },
    };

    public static Option<long?> Whole(string name, string description, long min, long max) => new(name)
    {
        HelpName = "N",
        Description = description,
        CustomParser = result =>
        {
            var text = result.Tokens[0].Value;
            if (long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var value) && value >= min
                && value <= max)
                return value;
            result.AddError(
                $"{name} must be a whole number from {Words.Number(min)} to {Words.Number(max)}, not {Words.Quote(text)}.");
            return null;
        },
    };
}
