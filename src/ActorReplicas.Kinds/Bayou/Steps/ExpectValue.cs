using ActorReplicas.Bayou;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Steps;
using ActorReplicas.Hocon;
using ActorReplicas.Kinds.Bayou.Applications;
using ActorReplicas.Kinds.Bayou.Settings;

namespace ActorReplicas.Kinds.Bayou.Steps;

/// <summary>Expects a key's value, or that it has none. Each of <paramref name="Expected"/> is a list that must hold.</summary>
internal sealed record ExpectValue(int Replica, string Key, IReadOnlyList<IReadOnlyList<string>> Expected) : Step
{
    public static Step Read(Section step, int replica, BayouSettings settings)
    {
        var key = PutStep.ReadKey(step, settings);
        var expected = ExpectedValues.Read(step).Lists;
        if (expected.Count == 0)
            step.Problem("expects nothing", "Give value or values; values = [] expects no value.");
        return new ExpectValue(replica, key, expected);
    }

    public override async Task Perform(Driver driver)
    {
        var name = driver.Run.Roster[Replica];
        if (!driver.Replicas.IsRunning(Replica))
        {
            await FailExpectation(driver, $"{name} is not running, so {Key} cannot be read.", Key, Replica);
            return;
        }

        var answer = await driver.Ask(Replica, new RunQuery(Registers.Get(Key), View.Full));
        List<string> found = [.. answer.Rows.Select(row => Registers.ToJson(row.Values[0]))];
        foreach (var values in Expected.Where(values => !values.SequenceEqual(found)))
        {
            var why = values.Count > 1 ? " Bayou keeps no siblings: the write that is later in the log wins." : "";
            var complaint = $"Expected {Key} at {name} to be {Show(values)}, but it is {Show(found)}.{why}";
            await FailExpectation(driver, complaint, Key, Replica);
        }
    }

    private static string Show(IReadOnlyList<string> values) => values.Count == 0 ? "absent" : Words.List(values);
}
