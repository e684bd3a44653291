using ActorReplicas.Protocols.WinFs;

namespace ActorReplicas.Protocols.Flaws;

/// <summary>Purges tombstones without a trace, so a replica that missed the delete keeps the item for good.</summary>
internal static class BlindPurge
{
    public static WinFsRules Break(WinFsRules rules) => rules with { Forget = (forgotten, _) => forgotten };
}
