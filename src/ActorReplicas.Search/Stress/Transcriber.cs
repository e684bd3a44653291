using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Protocols;
using ActorReplicas.Scenarios;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Search.Stress;

/// <summary>
/// Retells a run of a workload as a script with its losses spelt out, which can be shrunk step by step. Sessions become
/// sequential and generated updates become steps, so the retelling may not fail: the caller tries it.
/// </summary>
internal static class Transcriber
{
    private const int MaxSteps = 3000;

    public static JObject? ToScript(JObject candidate, Scenario scenario, IEnumerable<TraceEvent> events)
    {
        var roster = scenario.Roster;
        var script = new JArray();
        var pulls = new Dictionary<int, JObject>();
        foreach (var happened in events.TakeWhile(happened => happened.Kind != TraceKind.Settle && script.Count <= MaxSteps))
        {
            if (happened is { Kind: TraceKind.Deliver, Message: MessageKind.Init } && !pulls.ContainsKey(happened.Session!.Value))
                script.Add(pulls[happened.Session.Value] = Step(
                    "pull", happened.Peer, new() { ["from"] = roster[happened.Replica!.Value] }));
            else if (happened.Session is { } session && pulls.TryGetValue(session, out var pull))
                SpellOutLoss(pull, happened);
            else if (LocalStep(happened) is { } step)
                script.Add(step);
        }

        var retold = candidate.Copy();
        foreach (var key in new[] { "workload", "faults", "network", "topology" })
            retold.Remove(key);
        (retold["replicas"], retold["script"]) = (new JArray(roster.Names), script);
        return script.Count <= MaxSteps ? retold : null;

        JObject? LocalStep(TraceEvent happened) => happened switch
        {
            { Kind: TraceKind.Update, Cause: "delete" } => Step("delete", happened.Replica, new() { ["key"] = happened.Item }),
            { Kind: TraceKind.Update } =>
                scenario.Kind.KeyedWrite(happened.Item!, script.Count + 1, happened.Cause)!.At(roster[happened.Replica!.Value]),
            { Kind: TraceKind.Fault, Cause: "purge" } => Step("purge", happened.Replica, []),
            { Kind: TraceKind.Down, Cause: "stopped" } => Step("crash", happened.Replica, []),
            { Kind: TraceKind.Up, Cause: "stopped" } => Step("restart", happened.Replica, []),
            _ => null,
        };

        JObject Step(string verb, int? replica, JObject rest) =>
            new([new JProperty("do", verb), new JProperty("replica", roster[replica!.Value]), .. rest.Properties()]);
    }

    private static void SpellOutLoss(JObject pull, TraceEvent happened)
    {
        if (happened.Kind == TraceKind.Cut)
            pull["cut-after"] = 0;
        else if (happened is { Kind: TraceKind.Lose, Message: MessageKind.Complete }
            or { Kind: TraceKind.Lose, Message: MessageKind.Data, Item: null })
            pull["cut"] = true;
        else if (happened is { Kind: TraceKind.Lose, Message: MessageKind.Data })
            ((JArray)(pull["lose"] ??= new JArray())).Add(happened.Item);
    }
}
