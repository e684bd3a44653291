using ActorReplicas.Protocols.WinFs;

namespace ActorReplicas.Protocols.Flaws;

/// <summary>
/// Keeps no explicit predecessors after an incomplete session, so an older version later looks like a conflict.
/// </summary>
internal static class NoPredecessors
{
    public static WinFsRules Break(WinFsRules rules) =>
        rules with { AfterIncompleteSession = (table, _) => table.Settle(knowledge: null) };
}
