using ActorReplicas.Cli.Output;
using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Cli.Tests;

public sealed class ModelCommandTests : IDisposable
{
    private readonly Replicas _replicas = new();

    public void Dispose() => _replicas.Dispose();

    [Fact]
    public void JsonHasAPointForEachRatioInTheOrderGiven()
    {
        var json = Model("--replicas 2 --ratio 2,0.5 --ratio 1 --json").Json;

        Assert.Equal((2, 3, 4), ((int)json["replicas"], (int)json["states"], (int)json["reachable-states"]));
        Assert.Equal([2, 0.5, 1], json["points"].Select(point => (double)point["ratio"]));
        Assert.Equal(1.0 / 9, (double)json["points"][0]["conflict-rate"], 1e-12);
        Assert.Equal(1.0 / 2, (double)json["points"][2]["converged"], 1e-12);
        Assert.Equal(1.0 / 6, (double)json["points"][2]["diverged"], 1e-12);
        Assert.Equal(JTokenType.Null, json["peak"].Type);
    }

    [Fact]
    public void JsonCarriesTheExtrasThatWereAskedFor()
    {
        var outcome = Model("--replicas 3 --ratio 10 --peak --convergence --likeliest 2 --trim 3 --json");

        Assert.Equal(1.75785, (double)outcome.Json["peak"]["ratio"], 1e-5);
        Assert.Equal(4, (double)outcome.Json["convergence"]["mean-syncs"], 1e-9);
        Assert.Equal(["a; b; c", "a > b; c"], outcome.Point["likeliest"].Select(state => (string)state["state"]));
        Assert.Equal(3, (int)outcome.Point["trimmed"]["states"]);
        Assert.InRange((int)outcome.Point["states-for-99-percent"], 4, 7);
    }

    [Fact]
    public void TextShowsEveryPart()
    {
        var outcome = Model("--replicas 3 --peak --convergence --likeliest 8 --trim 200");

        Assert.Equal((0, ""), (outcome.Code, outcome.Error));
        Assert.StartsWith("3 replicas: 8 permuted states (26 reachable, 64 in theory)", outcome.Out);
        Assert.Matches(@"\n1 +0\.1533333333 ", outcome.Out);
        Assert.Contains("peak at ratio 1.7578", outcome.Out);
        Assert.Contains("without updates: 4 (over 4 states)", outcome.Out);
        Assert.Matches(@"\n1 +8 +8 +100\.00% +0\.15333 +0\.00%", outcome.Out);
        Assert.Matches(@"\na > b; c > b +0\.\d+ +1\n", outcome.Out);
    }

    [Fact]
    public void TheDiagramGoesToItsFile()
    {
        var outcome = Replicas.Call("model", "--replicas", "3", "--dot", _replicas.PathOf("three.dot"));

        Assert.Equal(0, outcome.Code);
        Assert.Contains("s3 -> s0 [label=\"2μ/3\"]", File.ReadAllText(_replicas.PathOf("three.dot")));
    }

    [Fact]
    public void TooManyReplicasGetAScenarioThatRuns()
    {
        var refusal = Model("--replicas 12 --ratio 0.000001,2");
        var scenario = refusal.Error.Split("\n\n")[1];

        var run = _replicas.Run(scenario, "--set", "workload.events=100", "--json");

        Assert.Equal((2, ""), (refusal.Code, refusal.Out));
        Assert.Equal(0, run.Code);
        Assert.Equal(12, (int)run.Point["metrics"]["replicas"]["mean"]);
        Assert.Equal([0.000001, 2], run.Json["points"].Select(point => (double)point["parameters"]["workload.ratio"]));
    }

    [Theory]
    [InlineData("--ratio 1", "--replicas")]
    [InlineData("--replicas 1", "from 2 to 11")]
    [InlineData("--replicas many", "from 2 to 11")]
    [InlineData("--replicas 99999999999", "from 2 to 11")]
    [InlineData("--replicas 3 --ratio 0,5", "such as 0.5,1,2")]
    [InlineData("--replicas 3 --ratio 1,,2", "--ratio must be")]
    [InlineData("--replicas 3 --ratio NaN", "--ratio must be")]
    [InlineData("--replicas 11 --ratio 1e7", "from 0.000001 to 1000000")]
    [InlineData("--replicas 11 --trim 0", "--trim must be")]
    [InlineData("--replicas 11 --dot large.dot", "up to 6 replicas")]
    [InlineData("--replicas 3 --dot missing/three.dot", "does not exist")]
    public void BadInputIsRefusedBeforeAnyWork(string arguments, string cause)
    {
        var outcome = Model(arguments);

        Assert.Equal((2, ""), (outcome.Code, outcome.Out));
        Assert.Contains(cause, outcome.Error);
    }

    [Fact]
    public void AnInterruptEndsTheWorkWithoutAResult()
    {
        var output = new StringWriter();
        var interrupted = new Terminal(output, output, new CancellationToken(canceled: true));

        var code = CommandLine.Run(["model", "--replicas", "11"], interrupted);

        Assert.Equal((130, ""), (code, output.ToString()));
    }

    private static Outcome Model(string arguments) => Replicas.Call(["model", .. arguments.Split(' ')]);
}
