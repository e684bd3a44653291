using ActorReplicas.Protocols;
using ActorReplicas.Scenarios;

namespace ActorReplicas.Cli.Tests;

public sealed class OtherCommandTests : IDisposable
{
    private readonly Replicas _replicas = new();

    /// <summary>The papers' experiments are run by <c>replicas reproduce</c>, and adapters by their own tests.</summary>
    public static TheoryData<string> ExampleNames =>
    [
        .. Examples.Paths.Where(path => !path.StartsWith("scenarios/papers/") && Examples.AdapterOf(path) is null)
            .Select(Examples.NameOf),
    ];

    public void Dispose() => _replicas.Dispose();

    [Theory]
    [MemberData(nameof(ExampleNames))]
    public void An_example_checks_itself_and_passes_where_it_is_written_out(string name)
    {
        Assert.Equal(0, Replicas.Call("new", name, "--out", _replicas.Folder).Code);
        var path = _replicas.PathOf($"{name}.conf");

        // Two sweeps are long. CI runs the whole of the first with the manual, and the model's larger sizes with the papers.
        string[] shorter = name switch
        {
            "field-team" => ["--runs", "1", "--set", "vars.interval=15min, workload.duration=8h"],
            "model-against-actors" => ["--set", "sweep.replicas=[2, 4, 7]"],
            _ => [],
        };
        var outcome = Replicas.Call(["run", path, .. shorter]);

        Assert.True(outcome.Code == 0, outcome.Out + outcome.Error);
        Assert.Matches("expect|choose", Replicas.Call("resolve", path).Out);
    }

    [Fact]
    public void Every_scenario_is_listed_under_a_name_of_its_own()
    {
        var listed = Replicas.Call("examples").Out.Split('\n').Select(line => line.Split(' ')[0]).ToList();

        Assert.All(Repository.Files("scenarios", "*.conf").Select(Examples.NameOf).Where(name => name[0] != '_'),
            name => Assert.Single(listed, name));
    }

    [Fact]
    public void New_keeps_an_edited_file_and_suggests_a_name()
    {
        var edited = _replicas.Write("offices.edges", "mine");

        Assert.Equal(2, Replicas.Call("new", "lossy-backbone", "--out", _replicas.Folder).Code);
        Assert.Equal([edited], Directory.GetFiles(_replicas.Folder));
        Assert.Contains("Did you mean siblings?", Replicas.Call("new", "sibling").Error);
    }

    [Fact]
    public void Check_validates_without_running()
    {
        Assert.Equal(
            0, Replicas.Call("check", _replicas.Write("a.conf", "workload { kind = events, events = 1000000000 }")).Code);
        Assert.Equal(2, Replicas.Call("check", _replicas.Write("b.conf", "sweep.replicas = [2, 0]")).Code);
    }

    [Fact]
    public void Resolve_applies_no_scenario_rules() =>
        Assert.Equal([1, 2],
            Replicas.Call("resolve", _replicas.Write("a.conf", "anything = [1]\nanything += 2")).Json["anything"].Values<int>());

    [Theory]
    [InlineData("stress", "--seeds", "40")]
    [InlineData("explore")]
    public void A_search_writes_a_scenario_that_run_replays_from_another_folder(params string[] search)
    {
        _replicas.Write("map.txt", "a b\nb c\n");
        var scenario = _replicas.Write("s.conf", "topology.file = map.txt, flaws = [early-knowledge]");

        var outcome = Replicas.Call([.. search, scenario, "--json", "--out", _replicas.PathOf("found/here")]);

        var failure = outcome.Json["failures"][0];
        Assert.Equal((1, false), (outcome.Code, (bool)outcome.Json["passed"]));
        Assert.Contains((string)failure["check"],
            Replicas.Call("run", (string)failure["file"], "--json").Point["violations"].Select(found => (string)found["check"]));
    }

    [Theory]
    [InlineData("stress", """protocol = bayou, bayou { schema = "CREATE TABLE t (x)", writes.w.update = ["DELETE FROM u"] }""",
        "A write or the resolver failed in")]
    [InlineData("explore", "script = [{ do = expect, replica = r1, key = x, value = 1 }]", "--max-losses 0 checks them")]
    public void A_search_that_passes_says_what_it_could_not_vouch_for(string search, string scenario, string note)
    {
        var outcome = Replicas.Call(search, _replicas.Write("s.conf", $"replicas = 1, {scenario}"));

        Assert.Equal(0, outcome.Code);
        Assert.Contains(note, outcome.Out);
    }

    [Theory]
    [InlineData("workload { kind = timed, sync-interval = 5 }", "it means 5 milliseconds")]
    [InlineData("vars.x = 1, sweep.vars.y = [1, 2]", "vars.y is swept, but has no value outside the sweep")]
    [InlineData("faults.outage = 2h", "the availability is 100%")]
    public void What_is_legal_and_probably_a_slip_gets_a_warning(string scenario, string warning)
    {
        var outcome = Replicas.Call("check", _replicas.Write("s.conf", scenario));

        Assert.Equal(0, outcome.Code);
        Assert.Contains(warning, outcome.Error);
    }

    [Fact]
    public void A_misspelt_sweep_key_is_reported_once()
    {
        var outcome = Replicas.Call("check", _replicas.Write("s.conf", "sweep.faults.mesage-loss = [0, 0.1, 0.2]"));

        Assert.Equal(2, outcome.Code);
        Assert.Single(outcome.Error.Split('\n'), line => line.Contains("Did you mean message-loss?"));
    }

    [Fact]
    public void A_key_that_a_pull_could_not_lose_gets_a_note()
    {
        var outcome = Replicas.Call("run", _replicas.Write("s.conf", """
            replicas = [a, b]
            script = [{ do = put, replica = a, key = x, value = 1 }, { do = pull, replica = b, from = a, lose = [x, y] }]
            """));

        Assert.Equal(0, outcome.Code);
        Assert.Contains("A pull by b was to lose 'y', which a did not send.", outcome.Out);
    }

    [Fact]
    public void Stress_finds_the_files_that_a_bayou_scenario_names()
    {
        _replicas.Write("tables.sql", "CREATE TABLE t (x);");
        _replicas.Write("shared.js", "const one = 1;");
        var scenario = _replicas.Write("s.conf", """
            protocol = bayou, replicas = 2
            bayou { schema = tables.sql, library = shared.js, writes.add.update = ["INSERT INTO t VALUES (1)"] }
            """);

        var outcome = Replicas.Call("stress", scenario, "--seeds", "3", "--json");

        Assert.Equal((0, 3, 0), (outcome.Code, (int)outcome.Json["seeds"], outcome.Json["notes"].Count()));
    }

    [Fact]
    public void A_stress_test_that_finds_nothing_writes_nothing()
    {
        var outcome = Replicas.Call("stress", _replicas.Write("s.conf", "replicas = 3"), "--json", "--seeds", "25", "--for", "1h",
            "--out", _replicas.PathOf("found"));

        Assert.Equal((0, 25), (outcome.Code, (int)outcome.Json["seeds"]));
        Assert.False(Directory.Exists(_replicas.PathOf("found")));
    }
}
