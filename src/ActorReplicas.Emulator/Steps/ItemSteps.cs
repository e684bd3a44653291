using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Scenarios;
using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Steps;

/// <summary>The steps of protocols with versioned items.</summary>
internal static class ItemSteps
{
    public static IReadOnlyDictionary<string, StepParser> Parsers { get; } = new Dictionary<string, StepParser>
    {
        ["put"] = (step, reading) => new Put(reading.Replica(step["replica"]), step["key"].Name(), ReadValue(step["value"])),
        ["delete"] = (step, reading) => new Put(reading.Replica(step["replica"]), step["key"].Name(), Content.Deleted),
        ["purge"] = (step, reading) => new Compact(reading.Replica(step["replica"])),
    };

    private static Content ReadValue(Setting value)
    {
        if (value.IsSet)
            return Content.Of(value.Json());
        value.Problem("is missing or null", "Give any other JSON value, or use do = delete.");
        return Content.Deleted;
    }
}

internal sealed record Put(int Replica, string Key, Content Content) : Step
{
    public override Task Perform(Stage stage) => Send(stage, Replica, new Update(stage.Run.Items[Key], Content));
}
