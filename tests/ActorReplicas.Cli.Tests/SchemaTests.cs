using ActorReplicas.Hocon;
using ActorReplicas.Scenarios;
using NJsonSchema;

namespace ActorReplicas.Cli.Tests;

public sealed class SchemaTests
{
    private static readonly Lazy<Task<JsonSchema>> Schema = new(() => JsonSchema.FromJsonAsync(Replicas.Call("schema").Out));

    [Fact]
    public async Task Every_example_fits()
    {
        var schema = await Schema.Value;
        Assert.NotEmpty(Examples.Paths);
        Assert.All(Examples.Paths, path =>
        {
            var errors = schema.Validate(HoconDocument.Load(path, Examples.Instance).Resolve().ToJson(indented: false));
            Assert.True(errors.Count == 0, $"{path}: {string.Join(", ", errors.Select(error => error.Path))}");
        });
    }

    [Theory]
    [InlineData("replicas = 3", "replica = 3")]
    [InlineData("replicas = 3", "replicas = 0")]
    [InlineData("protocol = timestamp", "protocol = timestamps")]
    [InlineData("faults.message-loss = 10%", "faults.mesage-loss = 10%")]
    [InlineData("faults.message-loss = null", "faults.message-loss = some")]
    [InlineData("faults.restores { every = 1h, identity = same }", "faults.crashes { every = 1h, identity = same }")]
    [InlineData("workload { kind = rounds, rounds = 3 }", "workload { kind = events, rounds = 3 }")]
    [InlineData("topology { file = a.csv, columns { a = 1, b = to } }", "topology { file = a.csv, columns { a = 1, c = to } }")]
    [InlineData("workload { kind = timed, contacts { file = a, scan = 1s } }", "workload { kind = timed, contacts.scans = 1s }")]
    [InlineData("script = [{ do = wait, duration = 1s }]", "script = [{ do = settle, duration = 1s }]")]
    [InlineData("script = [{ do = truncate, replica = a }]", "script = [{ do = truncates, replica = a }]")]
    [InlineData("bayou.clients.ann.guarantees = all", "bayou.clients.ann.guarantee = all")]
    [InlineData("conflicts.resolution = mine.js", "conflicts.resolution = mine")]
    [InlineData("engine.options.any.thing = 1", "engine.option.any.thing = 1")]
    [InlineData("expect.conflicts.max = 1", "expect.conflicts.most = 1")]
    [InlineData("replicas = [{ name = a, syncs-per-hour = 2 }]", "replicas = [{ name = a, syncs-per-hour = many }]")]
    [InlineData("topology.links = [{ between = [a, b], bandwidth = 2 MB/s }]", "topology.links = [{ bandwidth = fast }]")]
    [InlineData("choose { least = bytes-sent, where.delay-p95.max = 1d }", "choose.least = bytes")]
    [InlineData("sweep.faults.message-loss = [1%]", "sweep.faults.loss = [1%]")]
    [InlineData("sweep.vars.mine = [1]", "sweep.replicas = 1")]
    public async Task A_right_setting_fits_and_a_wrong_one_does_not(string right, string wrong)
    {
        var schema = await Schema.Value;
        Assert.Empty(schema.Validate(Json(right)));
        Assert.NotEmpty(schema.Validate(Json(wrong)));
    }

    [Fact]
    public async Task It_has_the_defaults_and_their_comments()
    {
        var episode = (await Schema.Value).Properties["faults"].Properties["episode"];
        Assert.Equal("10 min", episode.Default);
        Assert.Contains("mean length", episode.Description);
    }

    private static string Json(string text) =>
        HoconDocument.Parse(text, "test.conf", LocalInput.Instance).Resolve().ToJson(indented: false);
}
