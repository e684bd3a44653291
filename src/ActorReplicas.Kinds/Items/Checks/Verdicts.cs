using ActorReplicas.Emulator.Observing;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;

namespace ActorReplicas.Kinds.Items.Checks;

/// <summary>Words that the item checks share.</summary>
internal static class Verdicts
{
    public static string Show(this Observer observer, ItemVersion version)
    {
        const int MaxLength = 120;
        var content = version.Content.Describe(observer.Sites.NameOf);
        return $"{(content.Length > MaxLength ? content[..MaxLength] + "..." : content)} "
            + $"({version.Id.Describe(observer.Sites.NameOf)})";
    }

    public static string Show(this Observer observer, VersionRecord record) => observer.Show(record.Version);

    public static string Show(this Observer observer, IEnumerable<VersionRecord> records) =>
        records.Any() ? Words.List(records.Select(observer.Show), most: 5) : "nothing";
}
