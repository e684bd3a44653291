using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Steps;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;
using ActorReplicas.Protocols.VersionVectors;

namespace ActorReplicas.Kinds.Items;

/// <summary>Expects an item's live values, its version vector, or both.</summary>
internal sealed record ExpectItem(int Replica, string Key, ExpectedValues Values, IReadOnlyList<int>? Vector) : Step
{
    public static Step Read(Section step, int replica, IProtocol protocol)
    {
        var expected = ExpectedValues.Read(step);
        var vector = step["vector"];
        if (expected.Lists.Count == 0 && !vector.IsSet)
            step.Problem("expects nothing", "Give value, values or vector; values = [] expects no live value.");
        if (vector.IsSet && protocol is not VersionVectorProtocol)
            vector.Problem($"needs protocol = version-vector, since {protocol.Name} keeps no vector for an item");

        return new ExpectItem(replica, step["key"].Name(), expected,
            vector.IsSet ? [.. vector.Items().Select(entry => entry.Integer(0, int.MaxValue))] : null);
    }

    public override async Task Perform(Driver driver)
    {
        var name = driver.Run.Roster[Replica];
        if (!driver.Replicas.IsRunning(Replica))
        {
            await FailExpectation(driver, $"{name} is not running, so {Key} cannot be read.", Key, Replica);
            return;
        }

        var (held, vector) = await new ReadItem(Replica, Key).Perform(driver);
        var live = held.Select(version => version.Content.Json).OfType<string>();
        foreach (var complaint in Values.Complaints(Key, name, live))
            await FailExpectation(driver, complaint, Key, Replica);

        if (Vector is null)
            return;
        var sites = Math.Max(driver.Run.Roster.Count, vector!.Entries.LastOrDefault().Site + 1);
        var counters = Enumerable.Range(0, sites).Select(site => vector[site]).ToList();
        if (!Vector.SequenceEqual(counters))
        {
            await FailExpectation(
                driver, $"Expected the vector of {Key} at {name} to be [{string.Join(", ", Vector)}], but it is "
                    + $"[{string.Join(", ", counters)}].", Key, Replica);
        }
    }
}
