using ActorReplicas.Emulator.Families;
using ActorReplicas.Emulator.Steps;
using ActorReplicas.Emulator.Workloads;
using ActorReplicas.Hocon;

namespace ActorReplicas.Emulator.Scenarios;

/// <summary>Turns resolved HOCON into a <see cref="Scenario"/>, or throws with every mistake that it can find.</summary>
internal static class ScenarioReader
{
    public static Scenario Read(HoconValue value, string path, Surroundings surroundings) =>
        Read(value, path, new Reading(surroundings, new Problems()));

    public static Scenario Read(HoconValue value, string path, Reading reading)
    {
        var root = new Setting(value, Defaults.Of("scenario"), "", value.Position, reading.Problems).Section();
        var name = root["name"].IsSet ? root["name"].Name() : Path.GetFileNameWithoutExtension(path);
        var workloadSection = root["workload"].IsSet ? root["workload"].Section() : null;
        var topology = NetworkReader.Read(root, workloadSection, reading, out var contacts);
        var family = FamilyReader.Read(root, reading, out var flaws);
        var workload = workloadSection is null ? null : WorkloadReader.Read(workloadSection, reading, contacts);
        if (workload is not null)
            family.CheckWorkload(root["workload"]);

        var expect = root["expect"].Section();
        var scenario = new Scenario
        {
            Name = name,
            Description = root["description"].Text(),
            Roster = reading.Roster,
            Topology = topology,
            Family = family,
            Flaws = flaws,
            Seed = root["seed"].Long(-Limits.Seed, Limits.Seed),
            Runs = root["runs"].Integer(1, Limits.Runs),
            Network = NetworkSettings.Read(root["network"].Section()),
            Faults = FaultSettings.Read(root["faults"].Section(), workload),
            Workload = workload,
            Script = new StepReader(family, topology, reading).Read(root["script"]),
            Expectations = Expectation.ReadAll(expect, family),
            ExpectedViolations = [.. expect["violations"].Items().Select(check => check.OneOf(family.Checks)).OfType<string>()],
        };

        if (scenario.Faults is { Outage: not null, Availability: 1 } && value is HoconObject fields && fields["sweep"] is null)
            root["faults"].Warn("has an outage length, but the availability is 100%", "Set faults.availability.");

        // Known keys that are read elsewhere, or not at all.
        _ = (root["vars"], root["sweep"]);
        reading.Problems.ThrowIfAny();
        return scenario;
    }
}
