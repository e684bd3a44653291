using System.Collections.Immutable;
using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Items.Merging;

/// <summary>One write's change to one part.</summary>
/// <param name="Dot">The version that made it, in the observer's clocks.</param>
/// <param name="Past">That version's past.</param>
/// <param name="Value">The part's new value, null for a removal, or a value that demands nothing.</param>
internal sealed record PartEdit(VersionId Dot, VersionVector Past, string? Value);

/// <summary>A part of a merge's result that is not what its latest edits agree on.</summary>
internal sealed record LostEdit(string Path, PartEdit Edit, string? Found);

/// <summary>
/// The latest edits of each part in a version's past. It is immutable, so a version shares most of it with its parents.
/// </summary>
/// <param name="Parts">By path.</param>
/// <param name="Freed">The past of every delete. Edits in it demand nothing.</param>
internal sealed record EditLedger(ImmutableSortedDictionary<string, ImmutableArray<PartEdit>> Parts, VersionVector Freed)
{
    // An edit inside a part conflicts with the part's removal, though it does not set the part.
    private const string Within = "~";

    public static EditLedger Empty { get; } =
        new(ImmutableSortedDictionary.Create<string, ImmutableArray<PartEdit>>(StringComparer.Ordinal), VersionVector.Empty);

    public static EditLedger FromJson(JToken json) => new(
        Empty.Parts.AddRange(((JObject)json["parts"]!).Properties().Select(part => KeyValuePair.Create(part.Name, part.Value
            .Select(edit => new PartEdit(VersionJson.Read(edit[0]!), VersionVector.FromJson(edit[1]), (string?)edit[2]))
            .ToImmutableArray()))),
        VersionVector.FromJson(json["freed"]));

    public JObject ToJson() => new()
    {
        ["parts"] = new JObject(Parts.Select(part => new JProperty(part.Key, new JArray(part.Value
            .Select(edit => new JArray { VersionJson.Write(edit.Dot), edit.Past.ToJson(), edit.Value }))))),
        ["freed"] = Freed.ToJson(),
    };

    public EditLedger Union(EditLedger other)
    {
        if (Parts.IsEmpty || ReferenceEquals(Parts, other.Parts))
            return other with { Freed = Freed.Union(other.Freed) };

        var parts = Parts.ToBuilder();
        foreach (var (path, theirs) in other.Parts)
        {
            if (!parts.TryGetValue(path, out var mine))
                parts[path] = theirs;
            else if (mine != theirs)
                parts[path] = Latest([.. mine.UnionBy(theirs, edit => edit.Dot)]);
        }

        return new EditLedger(parts.ToImmutable(), Freed.Union(other.Freed));
    }

    public EditLedger AfterDelete(VersionVector past) => new(Empty.Parts, Freed.Union(past));

    /// <summary>Adds what a write changed, against any of the documents that it replaced.</summary>
    public EditLedger AfterWrite(
        PartEdit write, IEnumerable<Dictionary<string, string>> replaced, Dictionary<string, string> written)
    {
        var changed = replaced
            .SelectMany(before => before.Keys.Union(written.Keys)
                .Where(path => before.GetValueOrDefault(path) != written.GetValueOrDefault(path)))
            .ToHashSet();
        var parts = Parts.ToBuilder();
        foreach (var path in changed.SelectMany(DocumentParts.AncestorsOf))
            parts[path] = [write with { Value = Within }];
        foreach (var path in changed)
            parts[path] = [write with { Value = written.GetValueOrDefault(path) }];
        return this with { Parts = parts.ToImmutable() };
    }

    /// <summary>From this version on, the parts demand nothing until they are edited again.</summary>
    public EditLedger Excusing(PartEdit version, IEnumerable<string> paths) => this with
    {
        Parts = Parts.SetItems(paths.Select(
            path => KeyValuePair.Create(path, ImmutableArray.Create(version with { Value = DocumentParts.Anything })))),
    };

    /// <summary>
    /// Compares a result with the edits. A miss is excused inside a part whose edits disagree, since the resolver was free to
    /// drop that whole part.
    /// </summary>
    public (List<LostEdit> Lost, List<string> Excused) Compare(Dictionary<string, string> result)
    {
        List<LostEdit> lost = [];
        List<string> excused = [];
        HashSet<string> open = [];
        foreach (var (path, all) in Parts)
        {
            var edits = all.RemoveAll(edit => Freed.Contains(edit.Dot));
            var values = edits.Select(edit => edit.Value).Distinct().ToList();
            if (values.Contains(DocumentParts.Object) || values.Contains(DocumentParts.List))
                values.Remove(Within);

            var found = result.GetValueOrDefault(path);
            if (values.Count > 1 || values is [DocumentParts.Anything] || found == DocumentParts.Anything)
                open.Add(path);
            else if (values is not [var wanted] || wanted == Within || wanted == found)
                continue;
            else if (DocumentParts.AncestorsOf(path)
                .Any(above => open.Contains(above) || result.GetValueOrDefault(above) == DocumentParts.Anything))
                excused.Add(path);
            else
                lost.Add(new LostEdit(path, edits.First(edit => edit.Value == wanted), found));
        }

        return (lost, excused);
    }

    private static ImmutableArray<PartEdit> Latest(ImmutableArray<PartEdit> edits) =>
        edits.RemoveAll(edit => edits.Any(other => other.Dot != edit.Dot && other.Past.Contains(edit.Dot)));
}
