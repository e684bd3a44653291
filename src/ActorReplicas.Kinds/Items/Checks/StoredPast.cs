using ActorReplicas.Emulator.Storage;
using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Items.Checks;

/// <summary>What earlier runs on a store did that a later one must allow for, by the observer's stored history.</summary>
internal readonly record struct StoredPast(bool HasAbsorbed, bool HasPurged)
{
    public static StoredPast Of(IStore store)
    {
        var past = default(StoredPast);
        foreach (var row in store.Read(Row.Observer).Where(row => row.Key.StartsWith(ItemKey.RowPrefix, StringComparison.Ordinal)))
        {
            var item = JsonValues.Parse(row.Value);
            past = new StoredPast(
                past.HasAbsorbed || item["versions"]!.Any(version => !JToken.DeepEquals(version["past"], version["covers"])),
                past.HasPurged || item["purged"]!.HasValues);
        }

        return past;
    }
}
