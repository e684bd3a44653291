using System.Diagnostics;
using ActorReplicas.Scenarios;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Cli.Tests.Engines;

/// <summary>The real engines, behind the adapters as <c>replicas new</c> writes them out.</summary>
public sealed class ShippedAdapterTests : IDisposable
{
    private readonly Replicas _replicas = new();

    public static TheoryData<string> Gallery =>
    [
        .. Examples.Paths.Where(path => path.StartsWith("scenarios/failures/") && Examples.AdapterOf(path) is not null)
            .Select(Examples.NameOf),
    ];

    public void Dispose() => _replicas.Dispose();

    [Fact]
    public void New_writes_an_adapter_with_its_own_packages_and_the_next_two_commands()
    {
        var outcome = Replicas.Call("new", "yjs", "--out", _replicas.Folder);

        Assert.EndsWith("&& npm install\n  replicas stress yjs.conf --engine \"node yjs.mjs\"\n", outcome.Out);
        Assert.Equal(
            ["package.json", "serve.mjs", "yjs.conf", "yjs.mjs"],
            Directory.GetFiles(_replicas.Folder).Select(Path.GetFileName).Order(StringComparer.Ordinal));
        var package = (JProperty)Assert.Single(JObject.Parse(File.ReadAllText(_replicas.PathOf("package.json")))["dependencies"]);
        Assert.Matches(@"^yjs \d+\.\d+\.\d+$", $"{package.Name} {package.Value}");
    }

    [NodeTheory]
    [InlineData("yjs", "20")]
    [InlineData("automerge", "6")]
    [InlineData("pouchdb", "4")]
    public void An_engine_passes_its_first_seeds_and_repeats_them_alike(string name, string seeds)
    {
        var outcome = Call("stress", name, "--seeds", seeds, "--jobs", "1", "--json", "--out", _replicas.Folder);

        Assert.True(outcome.Code == 0, outcome.Out + outcome.Error);
        Assert.Equal(1, (int)outcome.Json["repeated-seeds"]);
        Assert.Equal(seeds, (string)outcome.Json["reached"]["pull done"]);
        Assert.NotNull(outcome.Json["reached"]["recovery from the store"]);
    }

    [NodeTheory]
    [MemberData(nameof(Gallery))]
    public void A_scenario_of_the_gallery_goes_as_it_expects(string name)
    {
        var outcome = Call("run", name);

        Assert.True(outcome.Code == 0, outcome.Out + outcome.Error);
    }

    [NodeTheory]
    [InlineData("winner", "[2]")]
    [InlineData("siblings", "[1, 2]")]
    public void Automerge_shows_a_conflict_as_its_option_says(string reads, string values)
    {
        var script = $$"""
            script = [
              { do = put, replica = r1, key = x, value = 1 }, { do = put, replica = r2, key = x, value = 2 }
              { do = pull, replica = r1, from = r2 }, { do = expect, replica = r1, key = x, values = {{values}} }
            ]
            """;

        var outcome = Call("run", "automerge", "--set", script, "--set", $"engine.options.reads = {reads}");

        Assert.True(outcome.Code == 0, outcome.Out + outcome.Error);
    }

    [NodeTheory]
    [InlineData("36")]
    public void Stress_finds_and_shrinks_the_fault_in_Automerge(string seed)
    {
        var outcome = Call("stress", "automerge", "--seed", seed, "--seeds", "1", "--json", "--out", _replicas.Folder);

        var failure = Assert.Single(outcome.Json["failures"]);
        Assert.Equal("no-resurrection", (string)failure["check"]);
        Assert.InRange((int)failure["steps"], 1, 8);
    }

    [NodeTheory]
    [InlineData(
        "automerge-fault.mjs",
        "a shows 2, c shows 1, and a reloaded shows 1\na shows keptdeleted, c shows kept, and a reloaded shows kept\n")]
    public void A_finding_shows_without_the_emulator(string script, string expected)
    {
        var start = new ProcessStartInfo("node", [Repository.PathOf($"scenarios/engines/{script}")])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        Assert.Equal(new Outcome(0, expected, ""), Replicas.Finish(Process.Start(start)));
    }

    private Outcome Call(string verb, string name, params string[] options)
    {
        Assert.Equal(0, Replicas.Call("new", name, "--out", _replicas.Folder).Code);
        Directory.CreateSymbolicLink(_replicas.PathOf("node_modules"), NodeTheoryAttribute.Packages);
        var adapter = _replicas.PathOf(Examples.AdapterOf(Examples.Paths.Single(path => Examples.NameOf(path) == name)));
        return Replicas.Call([verb, _replicas.PathOf($"{name}.conf"), "--engine", $"node '{adapter}'", .. options]);
    }
}
