using System.Text.RegularExpressions;
using ActorReplicas.Cli.Output;
using ActorReplicas.Papers;
using ActorReplicas.Scenarios;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Cli.Tests;

/// <summary>Holds docs/papers.md to recorded.json, to which .ci/run holds a whole run of <c>reproduce</c>.</summary>
public sealed class PapersPageTests
{
    private static readonly JObject Recorded =
        JObject.Parse(File.ReadAllText(Repository.PathOf("src/ActorReplicas.Papers/recorded.json")));

    [Fact]
    public void The_page_has_the_summary_and_the_text_of_the_recorded_run()
    {
        var result = FromJson(Recorded);
        var path = Repository.PathOf("docs/papers.md");
        var page = File.ReadAllText(path);
        var expected = Regex.Replace(page, @"(?m)^\| Paper \| Rows (.*\n)+?\n", _ => Summary(result) + "\n");
        expected = expected[..expected.IndexOf("```text\n")] + $"```text\n{Text(result)}```\n";
        if (Environment.GetEnvironmentVariable("REWRITE_TRANSCRIPTS") == "1")
            File.WriteAllText(path, page = expected);

        Assert.Contains(Summary(result), page);
        Assert.Equal(expected, page);
    }

    [Fact]
    public void The_record_is_whole_and_names_each_row_once()
    {
        var result = FromJson(Recorded);

        Assert.True(result.Passed && JToken.DeepEquals(Recorded, result.ToJson(isFull: false)));
        Assert.Equal(Paper.All.Sum(paper => paper.Exhibits.Count), result.Exhibits.Count);
        Assert.Distinct(result.Rows.Select(row => (row.Exhibit.Title, row.Claim.What)));
    }

    [Fact]
    public void The_quick_exhibits_give_what_was_recorded()
    {
        var runner = new ExperimentRunner(Runner.Locally(1), new Terminal(TextWriter.Null, TextWriter.Null));
        var recorded = Text(FromJson(Recorded));
        Assert.All(
            [ConflictModels.States, IdenticalConflicts.Formation, BayouExhibits.SampleWrite],
            (Func<ExperimentRunner, Exhibit> make) =>
                Assert.Contains(Written(terminal => ReproductionText.Write(terminal, runner.Make(make))), recorded));
    }

    private static Reproduction FromJson(JObject json)
    {
        var result = new Reproduction();
        foreach (var rows in json["rows"].GroupBy(row => (string)row["exhibit"]))
        {
            var claims = rows.Select(row => new Claim(
                (string)row["what"], (string)row["gives"] == "number", (string)row["published"], (string)row["ours"],
                (string)row["tolerance"], Enum.Parse<Verdict>((string)row["verdict"], ignoreCase: true), (string)row["reason"]));
            var footnotes = json["footnotes"].Where(note => (string)note["exhibit"] == rows.Key);
            var exhibit = new Exhibit(rows.Key, [.. claims])
            {
                Scenarios = [.. rows.First()["scenarios"].Values<string>()],
                Footnotes = [.. footnotes.Select(note => (string)note["text"])],
            };
            result.Exhibits.Add((Paper.All.Single(paper => paper.Name == (string)rows.First()["paper"]), exhibit));
        }

        return result;
    }

    private static string Summary(Reproduction result) =>
        "| Paper | Rows | Match | Fitted | Differ |\n|---|---|---|---|---|\n" + string.Concat(
            from row in result.Rows
            group row.Claim by row.Paper.Name into claims
            let verdicts = claims.ToLookup(claim => claim.Verdict)
            select $"| `{claims.Key}` | {claims.Count()} | {verdicts[Verdict.Matches].Count()} | "
                + $"{verdicts[Verdict.Fitted].Count()} | {verdicts[Verdict.Differs].Count()} |\n");

    private static string Text(Reproduction result) => Written(terminal =>
    {
        foreach (var paper in result.Exhibits.GroupBy(entry => entry.Paper, entry => entry.Exhibit))
        {
            ReproductionText.WriteHeading(terminal, paper.Key);
            paper.ToList().ForEach(exhibit => ReproductionText.Write(terminal, exhibit));
        }

        ReproductionText.WriteVerdict(terminal, result);
    });

    private static string Written(Action<Terminal> write)
    {
        var text = new StringWriter { NewLine = "\n" };
        write(new Terminal(text, TextWriter.Null));
        return text.ToString();
    }
}
