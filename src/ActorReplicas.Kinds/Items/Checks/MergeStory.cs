using ActorReplicas.Emulator.Observing;
using ActorReplicas.Hocon;
using ActorReplicas.Kinds.Items.Merging;
using ActorReplicas.Protocols;

namespace ActorReplicas.Kinds.Items.Checks;

/// <summary>
/// Puts a merge that went wrong into words: a sentence, then a line each for the base, the sides and the result.
/// </summary>
internal sealed class MergeStory(Observer observer, MergeRules rules)
{
    private const int LongestValue = 400;
    private const int MostSides = 6;

    public static string Lines(IReadOnlyList<(string Label, string? Json)> lines)
    {
        var width = lines.Max(line => line.Label.Length) + 1;
        return string.Concat(lines.Select(line => $"\n{(line.Label + ":").PadRight(width)} "
            + (line.Json is { Length: > LongestValue } json ? json[..LongestValue] + "..." : line.Json ?? "deleted")));
    }

    public string NameOf(ItemVersion version) => version.Id.Describe(observer.Sites.NameOf);

    public string Sides(IReadOnlyList<ItemVersion> siblings, Content? result, params (string Label, string? Json)[] more)
    {
        var bases = Ancestry.Common(siblings)
            .ConvertAll(ancestor => ($"base {ancestor.Id.Describe(observer.Sites.NameOf)}", ancestor.Value));
        if (bases.Count == 0 && rules.CarriesAncestry)
            bases.Add(("base", rules.Documents?.Initial ?? "none"));
        return Lines(
        [
            .. bases,
            .. siblings.Take(MostSides).Select(sibling => ($"side {NameOf(sibling)}", sibling.Content.Json)),
            .. result is null ? [] : new[] { ("result", result.Json) },
            .. more,
        ]);
    }

    public string OfLostEdit(int replica, IReadOnlyList<ItemVersion> siblings, Content result, List<LostEdit> lost)
    {
        // A missing object is best told by a field inside it.
        var (path, edit, found) = lost.Find(one => one.Edit.Value is not (DocumentParts.Object or DocumentParts.List)) ?? lost[0];
        var others = lost.Count(one => one.Path != path && !DocumentParts.AncestorsOf(path).Contains(one.Path));
        var outcome = found is null ? "lacks it" : edit.Value is null
            ? "has it again"
            : $"has {DocumentParts.DescribeValue(found)}";
        return $"{observer.Sites.NameOf(edit.Dot.Site)} {DocumentParts.DescribeEdit(path, edit.Value)} in {siblings[0].Item}, "
            + $"and no other edit disagrees. The merge at {observer.Name(replica)} should keep that, but its result {outcome}."
            + (others > 0 ? $" It loses {Words.Count(others, "more change")} too." : "")
            + Sides(siblings, result);
    }

    public string OfFailure(int replica, IReadOnlyList<ItemVersion> siblings, string failure) =>
        $"The resolver should merge {siblings[0].Item} at {observer.Name(replica)}, but it failed: "
            + $"{failure}{Sides(siblings, null)}";
}
