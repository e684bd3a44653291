using ActorReplicas.Emulator.Driving;
using ActorReplicas.Scenarios;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Search.Stress;

/// <summary>Takes kinds of trouble out of what a seed has invented. The rest of the seed stays as it would have been.</summary>
internal static class Sparing
{
    private static readonly Dictionary<string, string[]> Verbs = new()
    {
        ["message-loss"] = ["drop"],
        ["duplication"] = ["duplicate"],
        ["clock-skew"] = ["clock"],
        ["partitions"] = ["partition"],
        ["blocks"] = ["block"],
        ["offline"] = ["offline", "online"],
        ["crashes"] = ["crash", "restart"],
        ["restores"] = ["backup", "restore"],
        ["wipes"] = ["wipe"],
    };

    private static readonly Dictionary<string, string[]> StepKeys = new()
    {
        ["message-loss"] = ["lose", "cut", "cut-after"],
        ["session-termination"] = ["cut", "cut-after"],
        ["reordering"] = ["nth"],
    };

    /// <param name="scenario">The user's scenario.</param>
    /// <param name="own">It as JSON. What the user wrote stays.</param>
    /// <param name="invented">The same with the seed's trouble added.</param>
    public static void Apply(Scenario scenario, JObject own, JObject invented)
    {
        foreach (var trouble in scenario.Spared)
        {
            if (own["faults"]?[trouble] is null)
                (invented["faults"] as JObject)?.Remove(trouble);

            var verbs = trouble == "purges" ? [scenario.Kind.Compaction.Verb] : Verbs.GetValueOrDefault(trouble, []);
            foreach (var step in scenario.Script.Count > 0 ? [] : invented.Steps().OfType<JObject>().ToList())
            {
                if (step.Does(verbs))
                    step.Remove();
                Array.ForEach(StepKeys.GetValueOrDefault(trouble, []), key => step.Remove(key));
            }
        }
    }
}
