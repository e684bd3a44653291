using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Steps;
using ActorReplicas.Hocon;
using ActorReplicas.Scenarios;
using ActorReplicas.Stepping;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Search.Explore;

/// <summary>A step, both to play and to write out.</summary>
internal sealed record Line(Step Step, JObject Json);

/// <summary>A script made ready for a search: no random faults, every session held, and every step at a fixed time.</summary>
internal sealed record SearchScript(JObject Json, Scenario Scenario, IReadOnlyList<Line> Lines)
{
    public const int MaxSteps = 200;

    public static SearchScript Of(ScenarioFile file, bool keepsExpectations)
    {
        Refuse(file);
        var candidate = ScenarioJson.Of(file, 0);
        candidate.Remove("faults");
        if (file.First.Script.Count == 0)
            candidate["script"] = UsualScript(file.First, candidate);

        var time = TimeSpan.Zero;
        var script = new List<(TimeSpan Time, JToken Json)>();
        foreach (var (step, json) in ScenarioJson.Read(candidate, file.Sources).Script.Zip(candidate.Steps()))
        {
            time = step.Time ?? (time + ScriptPlayer.Pause);
            json["time"] = Quantities.Describe(time);
            if (step is Connect)
                json["hold"] = true;
            if (step is Wait wait)
                time += wait.Duration;
            else if (keepsExpectations || !json.Does("expect"))
                script.Add((time, json));
        }

        candidate["script"] = new JArray(script.OrderBy(step => step.Time).Select(step => step.Json));
        var scenario = ScenarioJson.Read(candidate, file.Sources);
        return new SearchScript(candidate, scenario,
            [.. scenario.Script.Zip(candidate.Steps(), (step, json) => new Line(step, (JObject)json))]);
    }

    private static void Refuse(ScenarioFile file)
    {
        var root = (HoconObject)file.Resolved;
        if (file.First.Kind.WhyOpaque is { } opaque)
        {
            throw new InputException(
                (root["protocol"] ?? root).Position, $"explore must tell states apart, but {opaque}", "Use replicas stress.");
        }

        if (file.First.Workload is not null)
            throw new InputException((root["workload"] ?? root).Position, "explore needs a script, not a workload",
                "Use replicas stress for a workload.");
        if (file.PointCount > 1)
            throw new InputException(
                root["sweep"]!.Position, "explore takes one scenario, not a sweep", "Choose a point with --set.");
        if (file.First.Script.Count > MaxSteps)
            throw new InputException(
                (root["script"] ?? root).Position, $"explore takes at most {MaxSteps} steps", "Shorten the script.");
        if (file.First.Script.OfType<MoveHeld>().FirstOrDefault() is { Position: { } position })
            throw new InputException(position, "explore delivers and drops the messages itself", "Remove this step.");
        if (file.First is { Script.Count: 0, Topology.LinkCount: 0 })
            throw new InputException(root.Position, "there is nothing to explore: no script, and no two replicas are linked");
    }

    /// <summary>
    /// An overwrite that travels, an older version that follows it, and a concurrent write, on up to three replicas.
    /// </summary>
    private static JArray UsualScript(Scenario scenario, JObject candidate)
    {
        var order = scenario.Topology.Groups(Enumerable.Range(0, scenario.Roster.Count)).MaxBy(group => group.Length);
        var first = order[0];
        var second = order[1];
        var third = order[Math.Min(2, order.Length - 1)];
        var invent = scenario.Kind.KeyedWrite("x", 0, null) is not null
            ? null
            : scenario.Kind.InventSteps(candidate, new SeededRandom(scenario.Seed, "explore"));
        var values = 0;
        JObject?[] steps =
        [
            Write(first, "x"), Pull(second, first), Write(second, "x"), Write(second, "y"), Pull(third, second),
            Pull(third, first),
            Write(first, "x"), Pull(first, third), Pull(second, first),
        ];
        return new JArray(steps.OfType<JObject>());

        JObject Write(int replica, string key) => invent?.Invoke(scenario.Roster[replica])
            ?? scenario.Kind.KeyedWrite(key, ++values, null)!.At(scenario.Roster[replica]);

        JObject? Pull(int replica, int from) => scenario.Topology.AreLinked(replica, from)
            ? new JObject { ["do"] = "pull", ["replica"] = scenario.Roster[replica], ["from"] = scenario.Roster[from] }
            : null;
    }
}
