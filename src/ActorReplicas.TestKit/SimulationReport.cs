using ActorReplicas.Reports;
using ActorReplicas.Stepping;

namespace ActorReplicas.TestKit;

/// <summary>Draws a failed simulation.</summary>
public static class SimulationReport
{
    /// <summary>
    /// Writes the message diagram of a failure: a page that needs nothing else, or only the picture if the path ends in .svg.
    /// </summary>
    public static void WriteReport(this SimulationException failure, string path)
    {
        ArgumentNullException.ThrowIfNull(failure);
        ArgumentException.ThrowIfNullOrWhiteSpace(path);
        var summary = (failure.Schedule, failure.Seed) switch
        {
            ({ } schedule, _) => $"The schedule {schedule} replays it.",
            (_, { } seed) => FormattableString.Invariant($"The seed {seed} replays it."),
            _ => "Messages arrived in the order sent.",
        };
        var picture = new ActorDiagram(failure.Steps, failure.Reason).Draw();
        var page = new Page("simulation", failure.Reason.ReplaceLineEndings(" "), summary) { MainPicture = picture };
        page.Add("Messages", Html.Of($"""<figure style="overflow-x: auto">{picture.Inline()}</figure>"""));
        using var writer = File.CreateText(path);
        page.Write(writer, path);
    }
}
