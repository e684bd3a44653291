using ActorReplicas.Emulator.Storage;
using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Items.Checks;

/// <summary>What earlier runs on a store did that a later one must allow for, by the observer's stored history.</summary>
internal sealed class StoredPast(IStore store)
{
    private readonly List<JToken> _items =
    [
        .. store.Read(Row.Observer)
            .Where(row => row.Key.StartsWith(ItemKey.RowPrefix, StringComparison.Ordinal))
            .Select(row => JsonValues.Parse(row.Value)),
    ];

    public bool HasAbsorbed =>
        _items.Exists(item => item["versions"]!.Any(version => !JToken.DeepEquals(version["past"], version["covers"])));

    public bool HasPurged => _items.Exists(item => item["purged"]!.HasValues);

    /// <summary>
    /// Whether some item has several versions and not all were stored with this part. A single version needs no history, since
    /// all that follows descends from it.
    /// </summary>
    public bool HasOpenItemWithout(string path) =>
        _items.Exists(item => item["versions"] is JArray { Count: > 1 } versions
            && versions.Any(version => version.SelectToken(path) is null));
}
