using ActorReplicas.Reports;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Papers;

/// <summary>The result of <c>reproduce</c>, and its JSON.</summary>
internal sealed class Reproduction
{
    public const string Key = "Ours is a mean ± half its 95% interval. An open row is neither a pass nor a failure: "
        + "the paper leaves a setting out, or its number does not follow from its text.";

    public List<(Paper Paper, Exhibit Exhibit)> Exhibits { get; } = [];

    public bool Passed => Count(Verdict.Fails) == 0;

    public string Tally =>
        $"{Count(Verdict.Matches)} rows match, {Count(Verdict.Fails)} fail and {Count(Verdict.Open)} are open.";

    public int Count(Verdict verdict) => Exhibits.Sum(entry => entry.Exhibit.Claims.Count(claim => claim.Verdict == verdict));

    public JObject ToJson(bool isFull) => new()
    {
        ["format"] = ResultJson.Format,
        ["passed"] = Passed,
        ["full"] = isFull,
        ["rows"] = new JArray(
            from entry in Exhibits
            from claim in entry.Exhibit.Claims
            select new JObject
            {
                ["paper"] = entry.Paper.Name,
                ["exhibit"] = entry.Exhibit.Title,
                ["what"] = claim.What,
                ["gives"] = claim.Basis,
                ["published"] = claim.Published,
                ["ours"] = claim.Ours,
                ["tolerance"] = claim.Tolerance,
                ["verdict"] = claim.VerdictText.ToLowerInvariant(),
                ["reason"] = claim.Reason,
                ["scenarios"] = new JArray(entry.Exhibit.Scenarios),
            }),
    };
}
