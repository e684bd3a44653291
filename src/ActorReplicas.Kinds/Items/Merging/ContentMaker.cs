using System.Collections.Immutable;
using ActorReplicas.Emulator.Replicas;
using ActorReplicas.Protocols;
using ActorReplicas.Sandbox;

namespace ActorReplicas.Kinds.Items.Merging;

/// <summary>The resolver failed, so the item keeps its siblings.</summary>
internal sealed record ResolverFailed(ImmutableArray<ItemVersion> Siblings, string Failure) : Fact;

/// <summary>An edit failed, so nothing was written.</summary>
internal sealed record EditFailed(EditItem Edit, string? Document, string Failure) : Fact;

/// <summary>
/// Makes all new content at one replica: it applies edits and calls the resolver. Where a base is wanted it adds each version's
/// ancestry, which any protocol then carries and stores as part of the content.
/// </summary>
internal sealed class ContentMaker(MergeRules rules, int site, long? itemSize = null) : IConflictResolver
{
    public string Name => rules.Resolver!.Name;

    public ReplicaClock Clock { get; set; } = null!;

    public Content? Resolve(IReadOnlyList<ItemVersion> siblings, IEffects effects)
    {
        var (content, failure) = rules.Resolve(siblings, effects);
        if (failure is not null)
        {
            effects.Reached("resolver script failed");
            effects.Observe(new ResolverFailed([.. siblings], failure));
        }

        return content is null ? null : Following(siblings, content.WithSize(siblings.Max(sibling => sibling.Content.Size)));
    }

    public Update Prepare(Update update, ImmutableArray<ItemVersion> held) =>
        rules.CarriesAncestry || itemSize is not null
            ? new Update(update.Item, Following(held, update.ContentOver(held, site)))
            : update;

    /// <summary>The update that an edit comes to and the resolution that it started from, or null if it failed.</summary>
    public (Update Update, Content? Resolution)? Prepare(EditItem edit, ImmutableArray<ItemVersion> held, IEffects effects)
    {
        var resolution = held.Length > 1 && rules.Resolver is not null ? Resolve(held, effects) : null;
        var before = resolution ?? held.MaxBy(sibling => sibling.WrittenAt)?.Content;
        var document = before?.Json ?? rules.Documents!.Initial ?? "{}";
        try
        {
            var edited = rules.Documents!.Apply(edit, JsonValues.Parse(document));
            if (edited.Json != document)
                effects.Reached(Documents.PathOf(edit.Name));
            return (new Update(edit.Item, Following(held, edited)), resolution);
        }
        catch (ScriptFailure failure)
        {
            effects.Observe(new EditFailed(edit, document, failure.Message));
            return null;
        }
    }

    private Content Following(IReadOnlyList<ItemVersion> parents, Content content)
    {
        var sized = content.Size is null ? content.WithSize(itemSize) : content;
        return rules.CarriesAncestry ? sized.With(Ancestry.After(parents, Clock.True)) : sized;
    }
}
