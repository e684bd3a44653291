using System.Text.RegularExpressions;
using ActorReplicas.Bayou;
using ActorReplicas.DataFiles;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Bayou.Applications;

/// <summary>
/// The bibliography's client: it turns an entry into a write. The schema and merge code are in config/applications.
/// </summary>
internal static partial class Bibliography
{
    public const string Name = "bibliography";

    private static readonly string[] Verbatim = ["url", "doi", "eprint", "file", "pdf"];

    /// <summary>Adds the entry under a key such as Jones95, unless that key or the publication is already there.</summary>
    public static WriteBody Add(BibEntry entry)
    {
        var fields = new JObject(entry.Fields
            .Select(
                field => new JProperty(field.Key, Verbatim.Contains(field.Key) ? field.Value.Trim() : Tex.ToText(field.Value)))
            .Where(field => (string?)field.Value != ""));
        AddBibTexNames(fields);
        var year = Year().Match((string?)fields["year"] ?? "").Value;
        var names = entry.Fields.GetValueOrDefault("author") ?? entry.Fields.GetValueOrDefault("editor") ?? "";
        var key = (BibNames.FirstSurname(names) is [_, ..] surname ? surname : "Anon") + (year == "" ? "" : year[2..]);
        var title = Comparable(fields["title"]);

        // Nothing says that two entries without a title are the same, except that they have one label.
        var publication =
            $"{(title == "" ? $"#{entry.Label}" : title)}|{year}|{Comparable(fields["journal"] ?? fields["booktitle"])}";
        var data = new JObject { ["key"] = key, ["publication"] = publication, ["type"] = entry.Type, ["fields"] = fields };
        return new([new(
            "INSERT INTO entries (key, publication, type, fields) VALUES (?, ?, ?, ?)",
            key, publication, entry.Type, fields.ToString(Formatting.None))])
        {
            Check = new(new("SELECT key FROM entries WHERE key = ? OR publication = ?", key, publication), []),
            Merge = "return addEntry(data);",
            DataJson = data.ToString(Formatting.None),
        };
    }

    /// <summary>biblatex has its own names for two of the fields that the schema reads.</summary>
    private static void AddBibTexNames(JObject fields)
    {
        if (Year().Match((string?)fields["date"] ?? "") is { Success: true } year)
            fields.TryAdd("year", year.Value);
        if (fields["journaltitle"] is { } journal)
            fields.TryAdd("journal", journal.DeepClone());
    }

    private static string Comparable(JToken? text) => Tex.Bare((string?)text ?? "").ToLowerInvariant();

    [GeneratedRegex("[12][0-9]{3}")]
    private static partial Regex Year();
}
