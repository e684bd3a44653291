using ActorReplicas.Protocols;

namespace Ancestry;

/// <summary>A resolver for high scores. Any protocol of items can use it.</summary>
public sealed class HighestWins : IConflictResolver
{
    public string Name => "highest-wins";

    public Content? Resolve(IReadOnlyList<ItemVersion> siblings, IEffects effects) =>
        siblings.MaxBy(sibling => (long?)sibling.Content.Value)!.Content;
}
