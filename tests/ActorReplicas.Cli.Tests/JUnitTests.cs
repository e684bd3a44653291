using System.Xml.Linq;
using ActorReplicas.Cli.Tests.Reports;
using ActorReplicas.Papers;
using ActorReplicas.Reports;

namespace ActorReplicas.Cli.Tests;

public sealed class JUnitTests : IDisposable
{
    private readonly Replicas _replicas = new();

    [Fact]
    public void A_run_has_a_case_for_each_check_that_applies()
    {
        var cases = Cases(1, "run", Samples.LostData);
        Assert.Equal(["convergence", "no-lost-update", "knowledge"], Names(cases, "failure"));
        Assert.Contains("conflict-accuracy", cases.Keys);
        Assert.DoesNotContain("keeps-edits", cases.Keys);
        Assert.Contains("replay: replicas run ", cases["knowledge"].Element("failure").Value);
    }

    [Fact]
    public void A_budget_that_no_point_meets_is_a_failure()
    {
        var cases = Cases(1, "run", "sweep.replicas = [2, 3], choose { least = links, where.replicas.min = 4 }");
        Assert.Equal(["choose"], Names(cases, "failure"));
    }

    [Fact]
    public void An_expected_violation_passes()
    {
        var cases = Cases(0, "run", Samples.LostData + "\nexpect.violations = [knowledge, convergence, no-lost-update]");
        Assert.Empty(Names(cases, "failure"));
        Assert.StartsWith("As expected, knowledge", cases["knowledge"].Element("system-out").Value);
    }

    [Fact]
    public void A_sweep_has_a_case_for_each_point()
    {
        var cases = Cases(1, "run", "expect.replicas = 2, sweep.replicas = [2, 3]");
        Assert.Equal(["replicas = 2", "replicas = 3"], cases.Keys);
        Assert.Equal(["replicas = 3"], Names(cases, "failure"));
    }

    [Fact]
    public void Users_text_stays_text() => Assert.All(Cases(1, "run", Samples.Spoiled(Samples.Hostile)).Values, test =>
    {
        Assert.Equal(Samples.Hostile, (string)test.Attribute("classname"));
        Assert.Contains(Samples.Hostile, test.Element("failure").Value);
    });

    [Fact]
    public void Stress_gives_the_shrunk_scenario_under_the_seed_that_found_it()
    {
        var cases = Cases(
            1, "stress", "replicas = 3, flaws = [early-knowledge]", "--seed", "60", "--seeds", "10", "--out", _replicas.Folder);
        Assert.Matches(
            @"(?s)^knowledge \(seed (6\d),.* with seed \1,.*\nseed = \1\n.*script", cases["knowledge"].Element("failure").Value);
    }

    [Fact]
    public void A_search_that_stops_early_passes_nothing()
    {
        var bounded = Cases(0, "explore", Samples.Conflict, "--max-states", "2");
        Assert.Equal(bounded.Keys, Names(bounded, "skipped"));
        Assert.Empty(Names(Cases(0, "explore", Samples.Conflict), "skipped"));
        var flawed = Cases(1, "explore", Samples.Conflict + "\nflaws = [early-knowledge]", "--out", _replicas.Folder);
        Assert.Equal(["knowledge"], flawed.Keys.Except(Names(flawed, "skipped")));
    }

    [Fact]
    public void A_row_of_a_paper_passes_only_if_it_matches()
    {
        var claims = Enum.GetValues<Verdict>().Select(verdict => Claim.Exact($"{verdict}", 1, 1) with { Verdict = verdict });
        var result = new Reproduction { Exhibits = { (Paper.All[0], new Exhibit("Table 1", [.. claims])) } };
        var xml = new StringWriter();
        JUnitSuite.Write(xml, PapersJUnit.Of(result));
        var cases = XElement.Parse(xml.ToString()).Descendants("testcase").ToDictionary(test => (string)test.Attribute("name"));
        Assert.Equal(4, cases.Count);
        Assert.Equal(["Table 1: Fails"], Names(cases, "failure"));
        Assert.Equal(["Table 1: Differs"], Names(cases, "skipped"));
    }

    public void Dispose() => _replicas.Dispose();

    private static List<string> Names(Dictionary<string, XElement> cases, string outcome) =>
        [.. cases.Where(test => test.Value.Element(outcome) is not null).Select(test => test.Key)];

    private Dictionary<string, XElement> Cases(int code, string command, string scenario, params string[] options)
    {
        var path = _replicas.PathOf("junit.xml");
        var outcome = Replicas.Call([command, _replicas.Write("scenario.conf", scenario), "--junit", path, .. options]);
        Assert.True(outcome.Code == code, outcome.Out + outcome.Error);
        var suite = XElement.Load(path).Element("testsuite");
        Assert.Equal(suite.Elements("testcase").Count(), (int)suite.Attribute("tests"));
        Assert.Equal(suite.Descendants("failure").Count(), (int)suite.Attribute("failures"));
        return suite.Elements("testcase").ToDictionary(test => (string)test.Attribute("name"));
    }
}
