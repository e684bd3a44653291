using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Hocon;

namespace ActorReplicas.Reports;

/// <summary>A run as text: a line for each step, with what followed from it indented below.</summary>
internal static class Story
{
    private const int MaxLines = 200;

    public static IEnumerable<string> Lines(Recording recording, string run)
    {
        var narration = new Narration(recording.Roster);
        var isSettling = false;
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
        yield return $"The story of {run}:";
        if (skipped > 0 || recording.LacksStart)
            yield return "  ... what came earlier is left out.";
        var before = "";
        foreach (var moment in shown)
        {
            var time = Words.Clock(moment.Lead.Time);
            var indent =
                moment.Kind is TraceKind.Step or TraceKind.Settle or TraceKind.Round or TraceKind.Update or TraceKind.Fault
                or TraceKind.Down or TraceKind.Up or TraceKind.Violation ? "" : "  ";
            var lines = narration.Sentence(moment).Split('\n');
            yield return $"  {(time == before ? "" : time).PadLeft(width)}  {indent}{lines[0]}";
            foreach (var detail in lines[1..])
                yield return $"  {"".PadLeft(width)}      {detail}";
            before = time;
        }

        if (skipped + shown.Count < told.Count || recording.LacksEnd)
            yield return "  ... the rest is left out. --trace writes every event.";
        yield return "";
    }
}
