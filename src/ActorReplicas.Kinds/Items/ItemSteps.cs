using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Steps;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;

namespace ActorReplicas.Kinds.Items;

/// <summary>The steps of protocols with versioned items.</summary>
internal static class ItemSteps
{
    public static IReadOnlyDictionary<string, StepParser> Parsers { get; } = new Dictionary<string, StepParser>
    {
        ["put"] = (step, context) => new Put(context.Replica(step["replica"]), step["key"].Name(), ReadValue(step["value"])),
        ["delete"] = (step, context) => new Put(context.Replica(step["replica"]), step["key"].Name(), Content.Deleted),
        ["purge"] = (step, context) => new Compact(context.Replica(step["replica"])),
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
    public override Task Perform(Driver driver) => Send(driver, Replica, new Update(driver.Items[Key], Content));
}
