namespace ActorReplicas.Protocols;

internal sealed class MergeResolver : IConflictResolver
{
    public string Name => "merge";

    public Content Resolve(IReadOnlyList<ItemVersion> siblings, IEffects effects) => Content.Merged(siblings);
}

internal sealed class LastWriterWinsResolver : IConflictResolver
{
    public string Name => "last-writer-wins";

    // A tie goes by content. By site it would depend on who resolved last, and resolvers could disagree for ever.
    public Content Resolve(IReadOnlyList<ItemVersion> siblings, IEffects effects) =>
        siblings.MaxBy(sibling => (sibling.WrittenAt, sibling.Content.Fingerprint))!.Content;
}
