using ActorReplicas.DataFiles;
using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Steps;
using ActorReplicas.Emulator.Workloads;
using ActorReplicas.Hocon;

namespace ActorReplicas.Scenarios;

/// <summary>Turns resolved HOCON into a <see cref="Scenario"/>, or throws with every mistake that it can find.</summary>
internal static class ScenarioReader
{
    public static Scenario Read(HoconValue value, string path, ScenarioSources sources) =>
        Read(value, path, new ScenarioContext(sources, new Problems()));

    public static Scenario Read(HoconValue value, string path, ScenarioContext context)
    {
        context.Problems.HomeOf = Defaults.HomeOf;
        var root = new Setting(value, Defaults.Scenario, "", value.Position, context.Problems).Section();
        var name = root["name"].IsSet ? root["name"].Name() : Path.GetFileNameWithoutExtension(path);
        var workloadSection = root["workload"].IsSet ? root["workload"].Section() : null;
        var topology = NetworkReader.Read(root, workloadSection, context, out var contacts);
        var kind = ReplicaKinds.Read(root, context, out var flaws);
        var workload = ReadWorkload(workloadSection, context, contacts);
        if (workload is not null)
            kind.CheckWorkload(root["workload"]);

        var expect = root["expect"].Section();
        var scenario = new Scenario
        {
            Name = name,
            Description = root["description"].Text(),
            Roster = context.Roster,
            Topology = topology,
            Kind = kind,
            Flaws = flaws,
            Seed = root["seed"].Long(-Limits.Seed, Limits.Seed),
            Runs = root["runs"].Integer(1, Limits.Runs),
            Network = NetworkSettings.Read(root["network"].Section()),
            Faults = FaultSettings.Read(root["faults"].Section(), (workload as RoundsWorkload)?.RoundLength, context),
            Workload = workload,
            Script = new StepReader(kind, ReplicaKinds.StepNames, topology, context).Read(root["script"]),
            Expectations = Expectation.ReadAll(expect, kind.Metrics),
            ExpectedViolations = [.. expect["violations"].Items().Select(check => check.OneOf(kind.Checks)).OfType<string>()],
            Spared = [.. root["stress"].Section()["without"].Items().Select(trouble => trouble.OneOf(FaultSettings.Troubles))
                .OfType<string>()],
            Choice = Choice.Read(root["choose"], kind.Metrics),
            ShownMetrics =
                [.. root["show"].Items().Select(metric => metric.OneOf([.. Metric.Common, .. kind.Metrics])).OfType<string>()],
            Notes = [.. context.Notes.Distinct()],
        };

        if (scenario.Faults.ByGroup.Any(group => group.Outage is not null)
            && scenario.Faults.ByGroup.All(group => group.Availability == 1)
            && value is HoconObject fields && fields["sweep"] is null)
            root["faults"].Warn("has an outage length, but the availability is 100%", "Set faults.availability.");

        // Known keys that are read elsewhere, or not at all.
        _ = (root["vars"], root["sweep"]);
        context.Problems.ThrowIfAny();
        return scenario;
    }

    private static Workload? ReadWorkload(Section? section, ScenarioContext context, ContactTrace? contacts)
    {
        var isTimed = section?["kind"].Is("timed") == true;
        foreach (var (_, keys) in isTimed ? [] : context.GroupKeys)
            Array.ForEach(TimedReader.GroupKeys, key => keys.Refuse(key, "needs a workload with kind = timed"));

        var log = isTimed && section!["updates"].IsSet
            ? DataFileSettings.ReadUpdates(section["updates"], context, contacts)
            : null;
        return section is null ? null : WorkloadReader.Read(section, Defaults.Workloads, context, contacts, log);
    }
}
