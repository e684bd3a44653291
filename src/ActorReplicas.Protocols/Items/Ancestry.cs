using System.Collections.Immutable;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Protocols;

/// <summary>A version as its descendants remember it.</summary>
/// <param name="Id">Its id.</param>
/// <param name="Value">Its value as canonical JSON, or null for a tombstone.</param>
/// <param name="MadeAt">When it was made, by the true clock.</param>
/// <param name="Past">For each site, the latest version that it is or descends from.</param>
internal sealed record Ancestor(VersionId Id, string? Value, TimeSpan MadeAt, VersionVector Past);

/// <summary>
/// What a version carries so that a resolver can be shown a base: its latest ancestor from each site. A site's versions of an
/// item follow one another, so no older one can be the latest that several versions have in common. The rest is forgotten.
/// </summary>
internal sealed record Ancestry(TimeSpan MadeAt, ImmutableArray<Ancestor> Latest)
{
    public static Ancestry After(IEnumerable<ItemVersion> parents, TimeSpan now) => new(now,
    [
        .. parents.SelectMany(WithItself).GroupBy(ancestor => ancestor.Id.Site).OrderBy(site => site.Key)
            .Select(site => site.MaxBy(ancestor => ancestor.Id.Counter)!),
    ]);

    /// <summary>The latest versions that all the siblings descend from, in the order that they were made.</summary>
    public static List<Ancestor> Common(IReadOnlyList<ItemVersion> siblings)
    {
        var common = siblings.SelectMany(WithItself).GroupBy(ancestor => ancestor.Id.Site)
            .Where(site => site.Count() == siblings.Count)
            .Select(site => site.MinBy(ancestor => ancestor.Id.Counter)!)
            .ToList();
        return
        [
            .. common.Where(one => !common.Exists(other => other.Id != one.Id && other.Past.Contains(one.Id)))
                .OrderBy(one => (one.MadeAt, one.Id.Site)),
        ];
    }

    public static Ancestry FromJson(JToken json) => new(new((long)json["made-at"]!),
    [
        .. json["latest"]!.Select(one => new Ancestor(
            VersionJson.Read(one["id"]!), (string?)one["value"], new((long)one["made-at"]!),
            VersionVector.FromJson(one["past"]))),
    ]);

    public JObject ToJson() => new()
    {
        ["made-at"] = MadeAt.Ticks,
        ["latest"] = new JArray(Latest.Select(one => new JObject
        {
            ["id"] = VersionJson.Write(one.Id),
            ["value"] = one.Value,
            ["made-at"] = one.MadeAt.Ticks,
            ["past"] = one.Past.ToJson(),
        })),
    };

    private static IEnumerable<Ancestor> WithItself(ItemVersion version)
    {
        var ancestry = version.Content.Ancestry ?? new Ancestry(version.WrittenAt, []);
        var others = ancestry.Latest.RemoveAll(ancestor => ancestor.Id.Site == version.Id.Site);
        var past = VersionVector.Of(others.Select(ancestor => ancestor.Id).Append(version.Id));
        return others.Append(new Ancestor(version.Id, version.Content.Json, ancestry.MadeAt, past));
    }
}
