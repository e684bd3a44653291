using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Hocon;
using ActorReplicas.Scenarios;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Reports;

/// <summary>What one step did under one protocol.</summary>
/// <param name="Events">As sentences.</param>
/// <param name="Changes">What the replicas now hold that they did not before, in the protocol's own terms.</param>
internal sealed record StepEffect(List<(string Text, bool IsTrouble)> Events, List<string> Changes);

/// <summary>One script under several protocols, step by step.</summary>
/// <param name="Protocols">Their names.</param>
/// <param name="Steps">Each with its effect under each protocol.</param>
/// <param name="IsCutShort">Whether steps are left out.</param>
internal sealed record Comparison(List<string> Protocols, List<(string Title, List<StepEffect> Effects)> Steps, bool IsCutShort)
{
    private const string Axis = "protocol";
    private const int MaxProtocols = 6;
    private const int MaxSteps = 60;
    private const int MaxLines = 12;
    private const int MaxLength = 300;

    /// <summary>Null unless a script without a workload is swept over protocols. Other swept keys stay as in this run.</summary>
    public static Comparison? Of(ScenarioFile file, ScenarioResult result, RunOrder run, CancellationToken cancellation)
    {
        var chosen = result.Points[run.Point].Parameters;
        if (!chosen.ContainsKey(Axis) || run.Scenario is not { Workload: null, Script.Count: > 0 })
            return null;
        List<int> points = [.. Enumerable.Range(0, file.PointCount).Where(point => result.Points[point].Parameters.Properties()
            .All(key => key.Name == Axis || JToken.DeepEquals(key.Value, chosen[key.Name]))).Take(MaxProtocols)];
        if (points.Count < 2)
            return null;

        var recordings = points.ConvertAll(point =>
            Rerun.Fill(new Recording(new RunOrder(point, file.ScenarioAt(point), run.Seed)), cancellation));
        var script = (JArray)SettingJson.Of(((HoconObject)file.ResolvedAt(run.Point))["script"]!);
        var columns = recordings.ConvertAll(recording => Effects(recording, script.Count));
        var steps = script.Select((step, index) => (Title: $"{index + 1}. {Title((JObject)step)}", Index: index)).Take(MaxSteps)
            .Append((Title: "At the end, faults are lifted and the replicas settle", Index: script.Count))
            .Select(step => (step.Title,
                Effects: columns.ConvertAll(column => column.GetValueOrDefault(step.Index, new([], [])))))
            .ToList();
        if (steps[^1].Effects.TrueForAll(effect => effect.Events.Count + effect.Changes.Count == 0))
            steps.RemoveAt(steps.Count - 1);
        return new Comparison(
            recordings.ConvertAll(recording => recording.Order.Scenario.Kind.Protocol), steps,
            script.Count > MaxSteps || recordings.Exists(recording => recording.LacksStart || recording.LacksEnd));
    }

    private static string Title(JObject step) => Html.Clip(
        string.Join(", ", step.Properties().Where(key => key.Name != "do")
            .Select(key => $"{key.Name} = {HoconWriter.Inline(key.Value)}"))
            is { Length: > 0 } keys ? $"{step["do"]}: {keys}" : $"{step["do"]}",
        MaxLength);

    /// <summary>By the step's index. The last settling counts as the step after the last.</summary>
    private static Dictionary<int, StepEffect> Effects(Recording recording, int stepCount)
    {
        var narration = new Narration(recording.Roster);
        var moments = Narration.Arrange(recording.Window);
        var folding = new Folding(moments, recording);
        var settle = moments.FindLastIndex(moment => moment.Kind == TraceKind.Settle);
        var steps = moments.Index().GroupBy(
            each => settle >= 0 && each.Index >= settle ? stepCount : each.Item.ScriptStep ?? 0, each => each.Item);
        var before = recording.FirstStates;
        Dictionary<int, StepEffect> effects = [];
        foreach (var step in steps)
        {
            // The step's title already says what its own event would.
            var events = step.Where(moment => moment.Kind is not (TraceKind.Step or TraceKind.Settle) && !folding.Hides(moment))
                .Select(moment => (narration.Sentence(moment), moment.IsTrouble))
                .Concat(step.Select(folding.NoteAt).OfType<string>().Select(note => ($"({note})", false)));
            var after = step.Last().States;
            var changes = after.SelectMany((state, lane) => StateParts.Changed(before.ElementAtOrDefault(lane), state)
                .Select(part => Html.Clip(
                    $"{narration.Name(recording.Lanes[lane])} {part.Heading}: {string.Join("; ", part.Lines)}", MaxLength)));
            effects[step.Key] = new StepEffect(AtMost([.. events], more => (more, false)), AtMost([.. changes], more => more));
            before = after;
        }

        return effects;
    }

    private static List<T> AtMost<T>(List<T> lines, Func<string, T> note) => lines.Count <= MaxLines
        ? lines
        : [note($"({Words.Count(lines.Count - MaxLines, "line")} left out)"), .. lines.TakeLast(MaxLines)];
}
