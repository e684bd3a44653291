using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Steps;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;

namespace ActorReplicas.Kinds.Engines;

internal static class EngineSteps
{
    public static IReadOnlyDictionary<string, StepParser> Parsers(bool hasSizedValues) => new Dictionary<string, StepParser>
    {
        ["put"] = (step, context) =>
            new WriteToEngine(context.Replica(step["replica"]), ReadPut(step, hasSizedValues)),
        ["delete"] = (step, context) => new WriteToEngine(context.Replica(step["replica"]), new(step["key"].Name(), null)),
    };

    private static WriteKey ReadPut(Section step, bool hasSizedValues)
    {
        if (!hasSizedValues)
            step.Refuse("size", "cannot be set for an engine, whose messages count as what they really are");
        return new(step["key"].Name(), ReadValue(step["value"])) { Size = step["size"].IfSet(Sizes.Read) };
    }

    private static string ReadValue(Setting value)
    {
        if (!value.IsSet)
            value.Problem("is missing or null", "Give any other JSON value, or use do = delete.");
        return JsonValues.Canonical(value.Json());
    }
}

internal sealed record WriteToEngine(int Replica, WriteKey Write) : Step
{
    public override Task Perform(Driver driver) =>
        Send(driver, Replica, Write with { Size = Write.Size ?? driver.Scenario.Workload?.Updates.ItemSize });
}

internal sealed record ExpectShown(int Replica, string Key, ExpectedValues Values) : Step
{
    public static Step Read(Section step, int replica)
    {
        var expected = ExpectedValues.Read(step);
        if (expected.Lists.Count == 0)
            step.Problem("expects nothing", "Give value or values; values = [] expects that nothing is shown.");
        return new ExpectShown(replica, step["key"].Name(), expected);
    }

    public override async Task Perform(Driver driver)
    {
        var name = driver.Run.Roster[Replica];
        var complaints = driver.Replicas.IsRunning(Replica)
            ? Values.Complaints(Key, name, await driver.Ask(Replica, new GetShown(Key)))
            : [$"{name} is not running, so {Key} cannot be read."];
        foreach (var complaint in complaints)
            await FailExpectation(driver, complaint, Key, Replica);
    }
}
