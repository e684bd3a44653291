using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Checks.Items;

/// <summary>Words that the item checks share.</summary>
internal static class Verdicts
{
    public static string Show(this Observer observer, ItemVersion version)
    {
        const int MaxLength = 120;
        var content = version.Content.Describe(observer.Run.Sites.NameOf);
        return $"{(content.Length > MaxLength ? content[..MaxLength] + "..." : content)} "
            + $"({version.Id.Describe(observer.Run.Sites.NameOf)})";
    }

    public static string Show(this Observer observer, VersionRecord record) => observer.Show(record.Version);

    public static string Show(this Observer observer, IEnumerable<VersionRecord> records) =>
        records.Any() ? Words.List(records.Select(observer.Show), most: 5) : "nothing";
}
