using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Kinds.Bayou;
using ActorReplicas.Kinds.Engines;
using ActorReplicas.Kinds.Items;

namespace ActorReplicas.Scenarios;

/// <summary>
/// The one list of the kinds of replica. It reads <c>protocol</c> and <c>flaws</c>, and hands the rest to the kind.
/// </summary>
internal static class ReplicaKinds
{
    public static IReadOnlyList<KindDefinition> All { get; } =
        [new ItemDefinition(), new BayouDefinition(), new EngineDefinition()];

    public static IEnumerable<string> StepNames => All.SelectMany(kind => kind.StepNames);

    /// <summary>Prepares the program of <c>--engine</c>, for a run to start.</summary>
    public static IDisposable Connect(string command, TimeSpan patience) =>
        All.Select(kind => kind.Connect(command, patience)).First(connection => connection is not null)!;

    public static KindDefinition? Of(string protocol, UserCode userCode) =>
        All.FirstOrDefault(kind => kind.Protocols(userCode).Contains(protocol));

    public static ReplicaKind Read(Section root, ScenarioContext context, out IReadOnlyList<string> flaws)
    {
        var protocols = All.SelectMany(kind => kind.Protocols(context.UserCode)).ToList();
        var protocol = root["protocol"].OneOf(protocols) ?? protocols[0];
        var chosen = Of(protocol, context.UserCode)!;
        flaws = [.. root["flaws"].Items().Select(flaw => ReadFlaw(flaw, protocol)).OfType<string>().Distinct()];
        foreach (var section in All.SelectMany(kind => kind.Sections).Except(chosen.Sections))
        {
            var takers = All.Where(kind => kind.Sections.Contains(section)).SelectMany(kind => kind.Protocols(context.UserCode));
            root.Refuse(section, $"is not for protocol = {protocol}. It is for protocol = {Words.List(takers, "or")}");
        }

        return chosen.Read(protocol, flaws, root, context);
    }

    private static string? ReadFlaw(Setting setting, string protocol)
    {
        var protocolOf = All.SelectMany(kind => kind.Flaws).ToDictionary();
        var flaw = setting.OneOf(protocolOf.Keys);
        if (flaw is null || protocolOf[flaw] == protocol)
            return flaw;
        setting.Problem(
            $"has {flaw}, which is a flaw of {protocolOf[flaw]} and not of {protocol}", "Remove it, or change the protocol.");
        return null;
    }
}
