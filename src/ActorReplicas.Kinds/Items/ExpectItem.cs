using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;
using ActorReplicas.Protocols.VersionVectors;

namespace ActorReplicas.Kinds.Items;

/// <summary>Expects an item's live values, its version vector, or both.</summary>
internal sealed record ExpectItem(
    int Replica, string Key, IReadOnlyList<IReadOnlyList<string>> Values, IReadOnlyList<int>? Vector) : Step
{
    public static Step Read(Section step, int replica, IProtocol protocol)
    {
        var value = step["value"];
        var values = step["values"];
        var vector = step["vector"];
        if (!value.IsSet && !values.IsSet && !vector.IsSet)
            step.Problem("expects nothing", "Give value, values or vector; values = [] expects no live value.");
        if (vector.IsSet && protocol is not VersionVectorProtocol)
            vector.Problem($"needs protocol = version-vector, since {protocol.Name} keeps no vector for an item");

        List<IReadOnlyList<string>> expected = [];
        if (value.IsSet)
            expected.Add([JsonValues.Canonical(value.Json())]);
        if (values.IsSet)
            expected.Add([.. values.Items().Select(one => JsonValues.Canonical(one.Json())).Order(StringComparer.Ordinal)]);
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
        var live = held.Where(version => !version.Content.IsDeleted)
            .Select(version => JsonValues.Canonical(version.Content.Value!)).Order(StringComparer.Ordinal).ToList();
        foreach (var expected in Values.Where(expected => !expected.SequenceEqual(live)))
            await FailExpectation(
                driver, $"Expected {Key} at {name} to be {Show(expected)}, but it is {Show(live)}.", Key, Replica);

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

    private static string Show(IReadOnlyList<string> values) => values.Count switch
    {
        0 => "absent",
        1 => values[0],
        _ => $"the siblings {Words.List(values)}",
    };
}
