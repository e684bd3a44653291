using ActorReplicas.Protocols.WinFs;

namespace ActorReplicas.Protocols.Flaws;

/// <summary>
/// Merges the sender's knowledge on <c>complete</c> even though data was lost, so the lost versions never come.
/// </summary>
internal static class EarlyKnowledge
{
    public static WinFsRules Break(WinFsRules rules) =>
        rules with { MayMergeKnowledge = progress => progress.Complete is not null };
}
