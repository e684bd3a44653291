using ActorReplicas.Reports;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Papers;

/// <summary>The result of <c>reproduce</c>, and its JSON.</summary>
internal sealed class Reproduction
{
    public const string Key = "Ours is a mean ± half its 95% interval. A fitted row matches with a setting that was chosen for "
        + "that. A row that differs is a known disagreement with the paper. One FAILS if it used to match and no longer does.";

    public List<(Paper Paper, Exhibit Exhibit)> Exhibits { get; } = [];

    /// <summary>Every claim. Its exhibit's title and its <see cref="Claim.What"/> name it.</summary>
    public IEnumerable<(Paper Paper, Exhibit Exhibit, Claim Claim)> Rows =>
        Exhibits.SelectMany(entry => entry.Exhibit.Claims, (entry, claim) => (entry.Paper, entry.Exhibit, claim));

    public bool Passed => Count(Verdict.Fails) == 0;

    public string Tally => $"of {Rows.Count()} rows, {Count(Verdict.Matches)} match, {Count(Verdict.Fitted)} are fitted, "
        + $"{Count(Verdict.Differs)} differ and {Count(Verdict.Fails)} fail.";

    public int Count(Verdict verdict) => Rows.Count(row => row.Claim.Verdict == verdict);

    public JObject ToJson(bool isFull) => new()
    {
        ["format"] = ResultJson.Format,
        ["passed"] = Passed,
        ["full"] = isFull,
        ["counts"] = new JObject(Enum.GetValues<Verdict>().Select(verdict => new JProperty(JsonName(verdict), Count(verdict)))),
        ["rows"] = new JArray(Rows.Select(row => new JObject
        {
            ["paper"] = row.Paper.Name,
            ["exhibit"] = row.Exhibit.Title,
            ["what"] = row.Claim.What,
            ["gives"] = row.Claim.Basis,
            ["published"] = row.Claim.Published,
            ["ours"] = row.Claim.Ours,
            ["tolerance"] = row.Claim.Tolerance,
            ["verdict"] = JsonName(row.Claim.Verdict),
            ["reason"] = row.Claim.Reason,
            ["scenarios"] = new JArray(row.Exhibit.Scenarios),
        })),
        ["footnotes"] = new JArray(
            from entry in Exhibits
            from text in entry.Exhibit.Footnotes
            select new JObject { ["paper"] = entry.Paper.Name, ["exhibit"] = entry.Exhibit.Title, ["text"] = text }),
    };

    private static string JsonName(Verdict verdict) => Claim.NameOf(verdict).ToLowerInvariant();
}
