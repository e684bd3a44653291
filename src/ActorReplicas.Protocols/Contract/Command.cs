namespace ActorReplicas.Protocols;

/// <summary>Something asked of a replica locally, outside any session.</summary>
public abstract record Command;

/// <summary>A user's update of one item. The version it makes supersedes all that the replica holds of the item.</summary>
public sealed record Update : Command
{
    private readonly Content? _content;
    private readonly int _edit;

    /// <summary>A put, or with <see cref="Content.Deleted"/> a delete.</summary>
    public Update(ItemKey item, Content content)
    {
        Item = item;
        _content = content;
    }

    /// <summary>A generated update, which adds the edit with this number to whatever is held.</summary>
    internal Update(ItemKey item, int edit)
    {
        Item = item;
        _edit = edit;
    }

    /// <summary>The item to update.</summary>
    public ItemKey Item { get; }

    /// <summary>
    /// The content of the new version, when it is made at <paramref name="site"/> over the versions held there.
    /// </summary>
    public Content ContentOver(IEnumerable<ItemVersion> held, int site) =>
        _content ?? Content.Edited(held, new VersionId(site, _edit));
}

/// <summary>Lets a replica forget its tombstones. One that cannot do so safely ignores it.</summary>
public sealed record Purge : Command;
