using ActorReplicas.Emulator.Bayou;
using ActorReplicas.Emulator.Scenarios;
using ActorReplicas.Protocols;
using ActorReplicas.Protocols.Flaws;
using ActorReplicas.Protocols.VersionVectors;
using ActorReplicas.Protocols.WinFs;

namespace ActorReplicas.Emulator.Families;

/// <summary>Reads <c>protocol</c> and <c>flaws</c>, and hands the rest to the protocol's family.</summary>
internal static class FamilyReader
{
    private static readonly Dictionary<string, Func<WinFsRules, WinFsRules>> WinFsFlaws = new()
    {
        ["early-knowledge"] = EarlyKnowledge.Break,
        ["no-predecessors"] = NoPredecessors.Break,
        ["blind-purge"] = BlindPurge.Break,
    };

    private static readonly Dictionary<string, string> ProtocolOfFlaw =
        new(WinFsFlaws.Keys.Select(flaw => KeyValuePair.Create(flaw, "winfs")))
        {
            ["blind-overwrite"] = "winfs",
            ["skip-rollback"] = "bayou",
        };

    public static Family Read(Section root, Reading reading, out IReadOnlyList<string> flaws)
    {
        IProtocol[] itemProtocols = [WinFsProtocol.Correct, new VersionVectorProtocol(), .. reading.UserCode.Protocols];
        var name = root["protocol"].OneOf([.. itemProtocols.Select(protocol => protocol.Name), "bayou"]) ?? "winfs";
        flaws = [.. root["flaws"].Items().Select(flaw => ReadFlaw(flaw, name)).OfType<string>().Distinct()];

        if (name == "bayou")
            return BayouFamily.Read(root, reading, skipsRollback: flaws.Contains("skip-rollback"));
        root.Refuse("bayou", "is for protocol = bayou");
        return ItemFamily.Read(
            root, reading, name == "winfs" ? WinFsWith(flaws) : itemProtocols.First(protocol => protocol.Name == name));
    }

    private static IProtocol WinFsWith(IReadOnlyList<string> flaws)
    {
        var protocol = new WinFsProtocol(
            flaws.Where(WinFsFlaws.ContainsKey).Aggregate(new WinFsRules(), (rules, flaw) => WinFsFlaws[flaw](rules)));
        return flaws.Contains("blind-overwrite") ? new BlindOverwrite(protocol) : protocol;
    }

    private static string? ReadFlaw(Setting setting, string protocol)
    {
        var flaw = setting.OneOf(ProtocolOfFlaw.Keys);
        if (flaw is null || ProtocolOfFlaw[flaw] == protocol)
            return flaw;
        setting.Problem(
            $"has {flaw}, which is a flaw of {ProtocolOfFlaw[flaw]} and not of {protocol}", "Remove it, or change the protocol.");
        return null;
    }
}
