using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;
using ActorReplicas.Scenarios;
using ActorReplicas.Search.Explore;
using ActorReplicas.Search.Stress;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Tests.Items;

public sealed class MergeCheckTests
{
    private const string Union = "return { tags: [...new Set(values.flatMap(doc => doc.tags))].sort() }";
    private const string Tags = "documents { initial.tags = [], edits.tag = \"doc.tags = [...doc.tags, 't' + n].sort()\" }\n";

    [Theory]
    [InlineData("{ p { q = 1, r = 1 } }", "{ p { q = 2, r = 1 } }", "{ p { q = 1, r = 2 } }", "{ p { q = 2, r = 2 } }", null)]
    [InlineData(
        "{ p { q = 1, r = 1 } }", "{ p { q = 2, r = 1 } }", "{ p { q = 1, r = 2 } }", "{ p { q = 2, r = 1 } }", "b set p.r to 2")]
    [InlineData("{ p = 1, q = 1 }", "{ q = 1 }", "{ p = 1, q = 2 }", "{ p = 1, q = 2 }", "a removed p")]
    [InlineData("{ p = 1 }", "{ p = 2 }", "{ p = 3 }", "{ other = 4 }", null)]
    [InlineData("{ p { q = 1 } }", "{}", "{ p { q = 1, r = 2 } }", "{}", null)]
    [InlineData("{ p { q = 1 } }", "{}", "{ p { q = 1, r = 2 } }", "{ p { q = 1, r = 2 } }", null)]
    [InlineData("{ l = [1, 2] }", "{ l = [2, 1, 3] }", "{ l = [2] }", "{ l = [3, 2] }", null)]
    [InlineData("{ l = [1, 2] }", "{ l = [1, 2, 3] }", "{ l = [2] }", "{ l = [1, 2, 3] }", "b removed 1 from l")]
    [InlineData("[{ id = 7, n = 0, m = 0 }]", "[{ id = 7, n = 1, m = 0 }]", "[{ id = 7, n = 0, m = 1 }]",
        "[{ id = 7, n = 1, m = 1 }]", null)]
    [InlineData("[{ id = 7, n = 0, m = 0 }]", "[{ id = 7, n = 1, m = 0 }]", "[{ id = 7, n = 0, m = 1 }]",
        "[{ id = 7, n = 0, m = 1 }]", "[id 7].n")]
    [InlineData("{ p = 1, q = 1 }", null, "{ p = 1, q = 2 }", "{ q = 2 }", null)]
    [InlineData("{ p = 1, q = 1 }", null, "{ p = 1, q = 2 }", "{ q = 1 }", "b set q to 2")]
    public void An_edit_is_what_a_write_changed(string start, string left, string right, string result, string lost)
    {
        var json = JsonConvert.ToString(
            "return " + HoconDocument.Parse($"x = {result}", "x", LocalInput.Instance).Resolve().ToJson(false) + ".x");

        var run = Emulate.Once($$"""
            replicas = [a, b], conflicts { resolution.script = {{json}}, promises = [keeps-edits] }
            script = [{ do = put, replica = a, key = k, value = {{start}} }, { do = settle }
              { replica = a, key = k, {{(left is null ? "do = delete" : $"do = put, value = {left}")}} }
              { do = put, replica = b, key = k, value = {{right}} }]
            """);

        Assert.Equal(lost is null ? [] : ["keeps-edits"], run.Checks());
        Assert.All(run.Violations, violation => Assert.Contains(lost, violation.Message));
    }

    [Theory]
    [InlineData("overwrite", "keeps-edits")]
    [InlineData("three-way", "order-independent")]
    [InlineData("tag-set", "keeps-edits")]
    [InlineData("counter", "invariant")]
    [InlineData("last-seat", "invariant")]
    public void Stress_shrinks_each_wrong_example_to_a_file_that_fails_again_and_passes_its_fix(string name, string check)
    {
        var failure = Assert.Single(Stress(Example(name), 10).Failures);
        var written = ScenarioJson.Write(failure.Shrunk, ".", []);

        Assert.Equal(check, failure.Violation.Check);
        Assert.InRange(failure.Shrunk.Steps().Count, 2, 12);
        Assert.Matches("\nbase.*\n(base.*\n)*side .*\nside .*\n", failure.Violation.Message);
        Assert.Contains(check, Emulate.Once(written, (long?)failure.Shrunk["seed"] ?? 1).Checks());
        Assert.DoesNotContain("\\n", written);
        Assert.Empty(Stress(Example($"{name}-fixed"), 25).Failures);
    }

    [Theory]
    [InlineData("return { tags: values.flatMap(doc => doc.tags) }", "order-independent", "swapped")]
    [InlineData("return { tags: values.flatMap(doc => doc.tgas.sort()) }", "resolver-error", "script line 1")]
    [InlineData("return {}", "keeps-edits", "lacks it")]
    public void Stress_invents_edits_that_show_a_broken_resolver(string script, string check, string said)
    {
        var failure = Stress(Emulate.File($"replicas = 3, {Tags} conflicts.resolution.script = \"{script}\""), 10).Failures[0];

        Assert.Equal(check, failure.Violation.Check);
        Assert.Contains(said, failure.Violation.Message);
        Assert.Equal(script, (string)failure.Shrunk.SelectToken("conflicts.resolution.script"));
    }

    [Fact]
    public void A_sound_merge_is_never_accused_whatever_is_deleted_absorbed_or_left_as_siblings() => Assert.Empty(Stress(Emulate.File($$"""
        replicas = 4, {{Tags}} documents.deletes = 20%, conflicts.resolution.script = "{{Union}}"
        sweep { protocol = [winfs, version-vector], conflicts.resolvers = [all, 50%], conflicts.identical = [absorb, resolve] }
        """), 160).Failures.Select(failure => failure.Violation));

    [Fact]
    public void Explore_edits_the_documents_too()
    {
        var file = Emulate.File($"replicas = 2, {Tags} conflicts.resolution = last-writer-wins");

        Assert.Equal("keeps-edits", new Explorer(file, new SearchBounds(10_000, 0), jobs: 1).Run().Failure?.Violation.Check);
    }

    [Fact]
    public void An_edit_of_siblings_starts_from_their_resolution() => Emulate.Passing($$"""
        replicas = [a, b], {{Tags}} conflicts { resolution.script = "{{Union}}", resolvers = [] }
        vars.tag { do = edit, key = k, edit = tag }
        script = [${vars.tag} { replica = a }, ${vars.tag} { replica = b }, { do = settle }, ${vars.tag} { replica = a }
          { do = expect, replica = a, key = k, value.tags = [t1, t2, t3] }]
        """);

    [Theory]
    [InlineData("edits.go = \"doc.missing.push(n)\"", "edit-error")]
    [InlineData("edits.go = \"doc.n = n\", invariants.silent = \"doc.n > 0\"", "invariant")]
    public void A_script_that_fails_or_gives_no_verdict_fails_the_run(string documents, string check) =>
        Assert.Equal([check], Emulate.Once($"replicas = 1, documents {{ {documents} }}, workload.kind = rounds").Checks());

    [Fact]
    public void A_mistake_in_a_file_is_reported_by_its_line()
    {
        var folder = Directory.CreateTempSubdirectory();
        File.WriteAllText(Path.Combine(folder.FullName, "my-merge.js"), "const all = values;\n\nreturn al;\n");
        var file = ScenarioFile.Parse(
            $"{Tags} conflicts.resolution = my-merge.js, workload.kind = events, workload.events = 50",
            Path.Combine(folder.FullName, "s.conf"), ScenarioSources.Local());
        folder.Delete(recursive: true);

        Assert.Contains("my-merge.js line 3", Emulation.Run(file.First, 1).Violations[0].Message);
    }

    [Theory]
    [InlineData("conflicts.resolution.script = \"return 1\"", "makes no promises")]
    [InlineData($"{Tags} workload.writers = [r1]", "never put to the test")]
    public void A_pass_that_checked_no_merge_says_so(string text, string note) =>
        Assert.Contains(Emulate.All($"workload.kind = rounds, {text}").Points[0].Notes, said => said.Contains(note));

    [Fact]
    public void Only_a_scenario_that_can_use_a_base_stores_one_and_unmerged_versions_without_one_are_refused()
    {
        var tape = new Tape();
        Emulate.Passing("replicas = 2, conflicts.resolution = manual, workload { kind = events, events = 20, ratio = 1000 }",
            options: new() { Store = tape });

        Assert.DoesNotContain("ancestry", tape.Read("replica/r1")["item/item-1"]);
        Assert.Throws<WrongStoreException>(
            () => Emulate.Once("replicas = 2, conflicts.resolution.script = \"return base\"", options: new() { Store = tape }));
    }

    [Fact]
    public void A_version_remembers_one_ancestor_of_each_site_however_long_the_run()
    {
        var tape = new Tape();
        Emulate.Passing("""
            replicas = 3, workload { kind = events, events = 300 }, documents.edits.count = "doc.n = n"
            conflicts.resolution.script = "return { n: Math.max(...values.map(doc => doc.n)) }"
            """, options: new() { Store = tape });

        Assert.Equal(3, JToken.Parse(tape.Read("replica/r1")["item/item-1"]).SelectTokens("..latest[*]").Count());
    }

    [Theory]
    [InlineData("")]
    [InlineData("Array.prototype.marked = true;")]
    public void An_edit_changes_the_very_element_that_it_picks(string needsOwnRealm) => Emulate.Passing($$"""
        replicas = [a]
        documents { initial.items = [{ done = false }], edits.tick = "pick(doc.items).done = true; {{needsOwnRealm}}" }
        script = [
          { do = edit, replica = a, key = k, edit = tick }
          { do = expect, replica = a, key = k, value { items = [{ done = true }] } }
        ]
        """);

    [Fact]
    public void Stress_notes_each_edit_that_never_changed_anything()
    {
        var file = Emulate.File($$"""
            replicas = 3, conflicts.resolution.script = "{{Union}}", {{Tags}}
            documents.edits.copy = "return { ...doc, title: 'new' }"
            """);

        Assert.StartsWith("The edit copy never changed a document", Assert.Single(Stress(file, 20).Notes));
    }

    private static ScenarioFile Example(string name) =>
        ScenarioFile.Load(Repository.PathOf($"scenarios/merges/{name}.conf"), [], ScenarioSources.Local());

    private static StressResult Stress(ScenarioFile file, int seeds) =>
        new StressTest(file, SeedTrial.Locally(jobs: 1)).Run(Enumerable.Range(1, seeds).Select(seed => (long)seed));
}
