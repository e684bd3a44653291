using System.Collections.Immutable;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Protocols.VersionVectors;

/// <summary>One item at one replica. Its vector counts the versions of this item alone. Only siblings need one each.</summary>
internal sealed class ItemState(Knowledge vector, ImmutableArray<Copy> copies)
{
    public Knowledge Vector { get; } = vector;

    public ImmutableArray<Copy> Copies { get; } = copies is [var only] ? [only with { Predecessors = vector }] : copies;

    public ImmutableArray<ItemVersion> Versions { get; } = copies is [var only]
        ? only.Version.Alone
        : [.. copies.Select(copy => copy.Version)];

    public ItemKey Item => Copies[0].Version.Item;

    public int MetadataSize => Vector.Size + (Copies.Length > 1 ? Copies.Sum(copy => copy.Predecessors.Size) : 0);

    public JObject ToJson() => new()
    {
        ["vector"] = Vector.ToJson(),
        ["versions"] = new JArray(Copies.Select(copy => Copies.Length > 1 ? copy.ToJson() : copy.Version.ToJson())),
    };

    public static ItemState FromJson(ItemKey item, JToken json) =>
        new(Knowledge.FromJson(json["vector"]), [.. json["versions"]!.Select(copy => Copy.FromJson(item, copy))]);
}
