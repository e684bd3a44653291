using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Hocon;

namespace ActorReplicas.Reports;

/// <summary>A run as text: a line for each step, with what followed from it indented below.</summary>
internal static class Story
{
    private const int MaxLines = 200;
    private const int NarrowestText = 20;
    private const int Hang = 4;

    public static IEnumerable<string> Lines(Recording recording, string run, int lineWidth)
    {
        var narration = new Narration(recording.Roster);
        var moments = Narration.Arrange(recording.Window);
        var folding = new Folding(moments, recording);
        var told = moments.FindAll(
            moment => !folding.Hides(moment) && !(moment.IsQuiet && recording.Order.Scenario.Workload is not null));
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
            var sentence = narration.Sentence(moment) + (folding.NoteAt(moment) is { } note ? $" ({note})" : "");
            foreach (var line in Hanging($"  {(time == before ? "" : time).PadLeft(width)}  {indent}", sentence, lineWidth))
                yield return line;
            before = time;
        }

        if (skipped + shown.Count < told.Count || recording.LacksEnd)
            yield return "  ... the rest is left out. --trace writes every event.";
        yield return "";
    }

    /// <summary>Each step of the script, and under it what each protocol made of it. A bar marks a change of state.</summary>
    public static IEnumerable<string> Lines(Comparison comparison, long seed, int lineWidth)
    {
        var width = comparison.Protocols.Max(name => name.Length);
        yield return $"The story of seed {seed}, under {Words.List(comparison.Protocols)}:";
        foreach (var (title, effects) in comparison.Steps)
        {
            yield return "";
            var lines = comparison.Protocols.Zip(effects).SelectMany(column => column.Second.Events.Select(told => told.Text)
                .Concat(column.Second.Changes.Select(change => $"| {change}"))
                .SelectMany((text, index) =>
                    Hanging($"    {(index == 0 ? column.First : "").PadRight(width)}  ", text, lineWidth)));
            foreach (var line in Hanging("  ", title, lineWidth).Concat(lines))
                yield return line;
        }

        if (comparison.IsCutShort)
            yield return "  ... some steps are left out. --trace writes every event.";
        yield return "";
    }

    /// <summary>The text after its lead, with further lines indented below it.</summary>
    private static IEnumerable<string> Hanging(string lead, string text, int lineWidth) =>
        Wrapping.Lines(text, Math.Max(NarrowestText, lineWidth - lead.Length - Hang))
            .Select((line, index) => index == 0 ? lead + line : new string(' ', lead.Length + Hang) + line);
}
