using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Kinds.Bayou;
using ActorReplicas.Protocols;
using ActorReplicas.Stepping;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Tests.Bayou;

public class BayouRunTests
{
    internal const string Three = """
        protocol = bayou
        replicas = [office, alice, bob]
        bayou.schema = ["CREATE TABLE t (n INTEGER)"]
        vars.conflict { do = write, replica = alice, update = [], check { query = "SELECT 1", expect = [] } }

        """;

    private const string Storm = """
        protocol = bayou
        replicas = 4
        network.latency { min = 0s, max = 2 min }
        faults {
          message-loss = 10%, duplication = 10%, reordering = 20%, clock-skew = 1h
          partitions = 10%, crashes = 10%, restores = 10%, purges = 20%
        }
        workload { kind = timed, duration = 3h, updates-per-hour = 4, syncs-per-hour = 8 }

        """;

    [Theory]
    [InlineData("bayou.clients { a.guarantees = all, b {} }")]
    [InlineData("bayou { application = meeting-rooms, truncate-at = 5 }")]
    [InlineData("bayou.application = bibliography")]
    [InlineData("bayou.users { ann = [read, write] }")]
    public void Every_check_holds_under_every_fault_and_a_seed_repeats(string setup)
    {
        var runs = Enumerable.Range(1, 3).Select(seed => Emulate.Passing(Storm + setup, seed)).ToList();

        Assert.Superset(
            new HashSet<string> { "writes rolled back", "checkpoint installed", "recovery from the store", "restore" },
            runs.SelectMany(run => run.Coverage.Keys).ToHashSet());
        Assert.All(runs, run => Assert.Equal((0, true), (run.Metrics["failed-writes"], run.Metrics["commits"] > 0)));
        Assert.Equal(runs[0].Digest, Emulate.Once(Storm + setup, 1, new() { Trace = new TraceList(wantsStates: true) }).Digest);
    }

    [Theory]
    [InlineData("kind = rounds, rounds = 5, updates-per-round = 4")]
    [InlineData("kind = events, events = 60")]
    public void Roaming_clients_see_anomalies_only_without_guarantees(string workload)
    {
        IReadOnlyDictionary<string, double> Run(string guarantees) =>
            Emulate.Passing(
                $"protocol = bayou, replicas = 5, workload {{ {workload} }}, bayou.clients.a.guarantees = {guarantees}").Metrics;
        var (hasty, careful) = (Run("[]"), Run("all"));

        Assert.All(hasty.Where(metric => metric.Key.EndsWith("-anomalies")), metric =>
            Assert.True(metric.Value > 0 && careful[metric.Key] == 0));
        Assert.True(hasty["refusals"] == 0 && careful["refusals"] > 0);
    }

    [Fact]
    public void With_the_primary_away_the_rest_go_on_tentatively() => Emulate.Passing(Three + """
        script = [
          { do = crash, replica = office }
          { do = write, replica = alice, id = w, update = ["INSERT INTO t VALUES (1)"] }
          { do = settle }
          { do = expect, replica = bob, query = "SELECT n FROM t", view = both, rows = [[1, full]] }
          { do = restart, replica = office }
          { do = retire, replica = alice }
          { do = settle }
          { do = expect, replica = bob, write = w, stable = true, outcome = applied }
        ]
        """);

    [Fact]
    public void A_late_joiner_gets_a_checkpoint() => Assert.Equal(1, Emulate.Passing(Three + """
        script = [
          { do = write, replica = office, update = ["INSERT INTO t VALUES (1)"] }
          { do = truncate, replica = office }
          { do = join, replica = bob }
          { do = pull, replica = bob, from = office }
          { do = expect, replica = bob, query = "SELECT n FROM t", rows = [[1]] }
        ]
        """).Metrics["checkpoints"]);

    [Fact]
    public void A_run_carries_on_with_its_checks_from_any_point_at_which_an_earlier_one_was_killed()
    {
        var scenario = Storm.Replace("3h", "1h");
        var whole = new Tape();
        Emulate.Passing(scenario, 1, new() { Store = whole });

        foreach (var kept in Enumerable.Range(1, whole.Count).Where(count => count % 3 == 0))
            Emulate.Passing(scenario, kept, new() { Store = whole.CutAfter(kept) });

        var damaged = whole.CutAfter(whole.Count);
        damaged.Append([.. whole.Read(Row.Replica("r2")).Keys.Select(key => new Row(Row.Replica("r2"), key, null))]);
        Assert.Contains("no-lost-update", Emulate.Once(scenario, 2, new() { Store = damaged }).Checks());
        Assert.Contains("another schema", Assert.Throws<WrongStoreException>(
            () => Emulate.Once(Three.Replace("[office, alice, bob]", "4"), 1, new() { Store = whole })).Message);
    }

    [Fact]
    public void A_failing_merge_procedure_shows_with_its_line_in_the_notes_and_the_trace()
    {
        var trace = new TraceList();

        var run = Emulate.Passing(
            Three + """script = [${vars.conflict} { id = w, merge = "\n\nnull.x" }]""", 1, new() { Trace = trace });

        Assert.Matches("Write w .* merge line 3", Assert.Single(run.Notes));
        Assert.Equal(3, trace.Events.Count(traced => traced.Kind == TraceKind.Error && traced.Text.Contains("merge line 3")));
    }

    [Fact]
    public void A_script_that_passes_the_backstop_ends_the_run() =>
        Assert.ThrowsAny<RunAbortedException>(() => Emulate.Once(Three + """
        script = [${vars.conflict} { merge = "let a = []; for (let i = 0; i < 60000; i++) a = [a]; JSON.stringify(a)" }]
        """));

    [Fact]
    public void A_write_can_name_a_merge_procedure_in_csharp()
    {
        var userCode =
            new UserCode(new NamedMergeProcedure("put", context => [new("INSERT INTO t VALUES (?)", context.Data["n"])]));

        Assert.Empty(Emulate.Once(Three + """
            script = [
              ${vars.conflict} { procedure = put, data.n = 7 }
              { do = expect, replica = alice, query = "SELECT n FROM t", rows = [[7]] }
            ]
            """, userCode: userCode).Violations);
    }

    [Fact]
    public void A_template_passes_its_data_as_arguments_and_leaves_strings_alone() => Emulate.Passing(Three + """
        bayou.writes.put {
          data { text = a, n { min = 4, max = 5, step = 2 } }
          update = [{ sql = "INSERT INTO t VALUES (:text), (?), (':n ?'), (:n) -- :none", args = [1] }]
        }
        script = [
          { do = write, replica = bob, template = put, data.text = "'); DELETE FROM t; --" }
          { do = expect, replica = bob, query = "SELECT n FROM t", rows = [["'); DELETE FROM t; --"], [1], [":n ?"], [4]] }
        ]
        """);

    [Fact]
    public void Keys_go_on_past_z() => Emulate.Passing($$"""
        protocol = bayou, replicas = 1, bayou.application = bibliography
        script = [
          {{string.Concat(Enumerable.Range(1, 28).Select(part =>
              $"{{ do = write, replica = r1, template = cite, data {{ author = Jones, year = 1995, part = {part} }} }}\n"))}}
          { do = expect, replica = r1, query = "SELECT key FROM entries WHERE rowid > 25 ORDER BY rowid"
            rows = [[Jones95z], [Jones95aa], [Jones95ab]] }
        ]
        """);

    [Fact]
    public void A_revoked_server_is_cut_off() => Assert.Contains("not required", Emulate.Passing(Three + """
        bayou.users.ann = [write]
        script = [
          { do = revoke, replica = office, user = bob, privilege = server, client = ann }
          { do = write, replica = bob, client = ann, refused = true, update = [] }
          { do = write, replica = office, client = ann, update = ["INSERT INTO t VALUES (1)"] }
          { do = settle }
          { do = expect, replica = alice, query = "SELECT n FROM t", rows = [[1]] }
          { do = expect, replica = bob, query = "SELECT n FROM t", rows = [] }
        ]
        """).Notes[0]);

    [Theory]
    [InlineData("winfs")]
    [InlineData("version-vector")]
    public void A_script_resolves_the_conflicts_of_item_protocols(string protocol)
    {
        RunResult Run(string script, string values) => Emulate.Passing($$"""
            protocol = {{protocol}}, replicas = 2, conflicts.resolution.script = "{{script}}"
            script = [
              { do = put, replica = r1, key = x, value = 3 }, { do = put, replica = r2, key = x, value = 5 }, { do = settle }
              { do = expect, replica = r2, key = x, values = {{values}} }
            ]
            """);

        Assert.Empty(Run("return Math.max(...values)", "[5]").Notes);
        Assert.Contains("script line 2", Assert.Single(Run(@"\nreturn Date.now()", "[3, 5]").Notes));
    }

    [Theory]
    [InlineData("{}")]
    [InlineData("""{ "application": "meeting-rooms" }""")]
    [InlineData("""{ "schema": ["CREATE TABLE t (n)"] }""")]
    [InlineData("""{ "users": { "ann": ["write"] } }""")]
    public void Invented_steps_make_a_scenario_that_passes(string section)
    {
        foreach (var seed in Enumerable.Range(1, 4))
        {
            var scenario = JObject.Parse($$"""{ "protocol": "bayou", "replicas": 2, "bayou": {{section}} }""");
            var invent = Emulate.File(scenario.ToString()).First.Kind.InventSteps(scenario, new SeededRandom(seed, "test"));
            scenario["script"] = new JArray(Enumerable.Range(0, 10).Select(step => invent($"r{1 + (step % 2)}")));

            Assert.True(Emulate.Passing(scenario.ToString()).Metrics["updates"] > 0);
        }
    }
}
