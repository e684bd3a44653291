namespace ActorReplicas.Protocols.WinFs;

/// <summary>The three decisions of WinFS that are easy to get wrong. These are the right ones; a flaw replaces one.</summary>
internal sealed record WinFsRules
{
    /// <summary>Rule 5. Knowledge merged after a loss would claim a version that nobody will ever send again.</summary>
    public Func<PullProgress, bool> MayMergeKnowledge { get; init; } = progress => progress.IsWhole;

    /// <summary>Rule 6. What an incomplete session brought keeps its explicit predecessors until knowledge covers them.</summary>
    public Action<ItemTable, Knowledge> AfterIncompleteSession { get; init; } = (table, knowledge) => table.Settle(knowledge);

    /// <summary>Rule 7. The forgotten knowledge after a tombstone is purged.</summary>
    public Func<VersionVector, VersionId, VersionVector> Forget { get; init; } = (forgotten, tombstone) =>
        forgotten.With(tombstone);
}
