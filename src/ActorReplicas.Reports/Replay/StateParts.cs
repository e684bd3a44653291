using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Reports;

/// <summary>A replica's state as its kind describes it: headings, each with lines of text.</summary>
internal static class StateParts
{
    public static List<(string Heading, List<string> Lines)> Of(string state) =>
        [.. ((JObject)JsonValues.Parse(state)).Properties().Select(part => (part.Name, LinesOf(part.Value).ToList()))];

    /// <summary>The lines that are new, or for a part that only shrank, what is left of it.</summary>
    public static IEnumerable<(string Heading, List<string> Lines)> Changed(string? before, string? after)
    {
        var old = before is null ? [] : Of(before).ToDictionary();
        foreach (var (heading, lines) in after is null || after == before ? [] : Of(after))
        {
            var earlier = old.GetValueOrDefault(heading, []);
            var added = lines.Except(earlier).ToList();
            if (!lines.SequenceEqual(earlier))
                yield return (heading, added.Count > 0 ? added : lines.Count > 0 ? lines : ["none"]);
        }
    }

    private static IEnumerable<string> LinesOf(JToken part) => part switch
    {
        JObject named => named.Properties().Select(entry => $"{entry.Name} = {entry.Value}"),
        JArray list => list.Select(entry => entry.ToString()),
        _ => [part.ToString()],
    };
}
