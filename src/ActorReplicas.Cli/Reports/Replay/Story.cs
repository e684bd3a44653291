using ActorReplicas.Cli.Output;
using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Tracing;

namespace ActorReplicas.Cli.Reports;

/// <summary>A run for the terminal: a line for each step, with what followed from it indented below.</summary>
internal static class Story
{
    private const int MaxLines = 200;

    public static void Tell(Terminal terminal, Recording recording, string run)
    {
        var (narration, isSettling) = (new Narration(recording.Roster), false);
        List<Moment> told = [];
        foreach (var moment in Narration.Arrange(recording.Window))
        {
            if (!moment.IsMessage && moment.Kind is TraceKind.Step or TraceKind.Settle or TraceKind.Round)
                isSettling = moment.Lead.Replica is null;
            if (!(moment.IsQuiet && (isSettling || recording.Order.Scenario.Workload is not null)))
                told.Add(moment);
        }

        var skipped = Math.Max(0, Math.Min(told.IndexOf(recording.Failure!) + 10, told.Count) - MaxLines);
        var shown = told.Skip(skipped).Take(MaxLines).ToList();
        var width = shown.Select(moment => Words.Clock(moment.Lead.Time).Length).DefaultIfEmpty().Max();
        terminal.Line($"The story of {run}:");
        if (skipped > 0 || recording.LacksStart)
            terminal.Line("  ... what came earlier is left out.");
        var before = "";
        foreach (var moment in shown)
        {
            var time = Words.Clock(moment.Lead.Time);
            var indent =
                moment.Kind is TraceKind.Step or TraceKind.Settle or TraceKind.Round or TraceKind.Update or TraceKind.Fault
                or TraceKind.Down or TraceKind.Up or TraceKind.Violation ? "" : "  ";
            terminal.Line(
                $"  {(time == before ? "" : time).PadLeft(width)}  {indent}{narration.Sentence(moment).Replace('\n', ' ')}");
            before = time;
        }

        if (skipped + shown.Count < told.Count || recording.LacksEnd)
            terminal.Line("  ... the rest is left out. --trace writes every event.");
        terminal.Line();
    }
}
