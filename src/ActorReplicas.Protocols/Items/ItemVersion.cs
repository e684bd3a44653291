using System.Collections.Immutable;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Protocols;

/// <summary>One immutable version of an item.</summary>
public sealed class ItemVersion
{
    /// <summary>Makes the version that succeeds <paramref name="parents"/>.</summary>
    public ItemVersion(ItemKey item, VersionId id, Content content, TimeSpan writtenAt, IEnumerable<ItemVersion> parents)
        : this(item, id, content, writtenAt, GenerationAfter(parents, content))
    {
    }

    private ItemVersion(ItemKey item, VersionId id, Content content, TimeSpan writtenAt, long generation)
    {
        Item = item;
        Id = id;
        Content = content;
        WrittenAt = writtenAt;
        Generation = generation;
        Fingerprint = StableHash.Mix(StableHash.Mix(item.Fingerprint, id.Packed), content.Fingerprint);
        Alone = [this];
    }

    /// <summary>The item that it is a version of.</summary>
    public ItemKey Item { get; }

    /// <summary>Unique among the versions of its item.</summary>
    public VersionId Id { get; }

    /// <summary>Its value, or <see cref="Content.Deleted"/> for a tombstone.</summary>
    public Content Content { get; }

    /// <summary>When a user wrote it, by the writer's own clock. A resolution has the latest time of those it resolved.</summary>
    public TimeSpan WrittenAt { get; }

    /// <summary>
    /// Never falls from a version to its successor, and rises when the content changes. See <see cref="Outranks"/>.
    /// </summary>
    internal long Generation { get; }

    internal ulong Fingerprint { get; }

    /// <summary>This version with no siblings, shared by every replica that holds it so.</summary>
    internal ImmutableArray<ItemVersion> Alone { get; }

    /// <summary>As <c>"draft" (alice:3)</c>.</summary>
    public string Describe(Func<int, string> siteName) => $"{Content.Describe(siteName)} ({Id.Describe(siteName)})";

    /// <summary>The form to store, without the item's name.</summary>
    public JObject ToJson() => new()
    {
        ["id"] = VersionJson.Write(Id),
        ["content"] = Content.ToJson(),
        ["written-at"] = WrittenAt.Ticks,
        ["generation"] = Generation,
    };

    /// <summary>Reads what <see cref="ToJson"/> wrote.</summary>
    public static ItemVersion FromJson(ItemKey item, JToken json) => new(
        item, VersionJson.Read(json["id"]!), Content.FromJson(json["content"]!), new TimeSpan((long)json["written-at"]!),
        (long)json["generation"]!);

    /// <summary>
    /// Which of two identical versions absorbs the other: the lower site's, unless its content has changed less often. By site
    /// alone, an old A could absorb a twin that absorbed the end of its own history A, B, A, and B would be stranded for ever.
    /// </summary>
    internal bool Outranks(ItemVersion twin) =>
        Generation != twin.Generation ? Generation > twin.Generation : Id.Site < twin.Id.Site;

    private static long GenerationAfter(IEnumerable<ItemVersion> parents, Content content)
    {
        // Starting from the edits gives equal sets of edits equal generations, by whatever route they were merged.
        var generation = content.Edits.CounterSum();
        foreach (var parent in parents)
            generation = Math.Max(generation, parent.Generation + (parent.Content.Equals(content) ? 0 : 1));
        return generation;
    }
}
