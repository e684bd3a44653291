using ActorReplicas.Bayou;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Kinds.Bayou;
using ActorReplicas.Stepping;
using CsCheck;

namespace ActorReplicas.Emulator.Tests.Bayou;

/// <summary>A run that carries on from a store with other settings is safe, or is refused with the store untouched.</summary>
public class BayouStoreTests
{
    private const string Three = BayouRunTests.Three + """
        vars.insert { do = write, replica = alice, id = w, update = ["INSERT INTO t VALUES (1)"] }

        """;

    private const string Users = "bayou.users.ann = [read, write]\n";
    private const string WithoutPrimary = "topology.links = [[alice, bob]]\n";

    private readonly Tape _tape = new();

    [Fact]
    public void Users_can_be_added_only_once_the_unsigned_writes_have_committed()
    {
        Passes(WithoutPrimary + "script = [${vars.insert}]");

        Assert.Matches("tentative write w .* from a run without access control", Refusal(Users));
        Passes("");
        Passes(Users + "script = [{ do = expect, replica = bob, write = w, outcome = applied }]");
    }

    [Fact]
    public void Users_cannot_be_removed_while_that_would_let_a_revoked_write_commit()
    {
        Passes(Users + WithoutPrimary + """
            script = [{ do = revoke, replica = office, user = ann, privilege = write }, ${vars.insert} { client = ann }]
            """);

        Assert.Contains("by a revoked user", Refusal(""));
        Passes(Users);
        Passes("script = [{ do = expect, replica = bob, write = w, outcome = rejected }]");
    }

    [Fact]
    public void A_merge_procedure_in_csharp_must_be_there_and_give_what_it_gave()
    {
        Passes("script = [${vars.conflict} { procedure = put }]", Inserting(1));

        Assert.Contains("which is not loaded", Refusal(""));
        Assert.Contains("now gives another result", Refusal("", Inserting(2)));
        Passes("""script = [{ do = expect, replica = bob, query = "SELECT n FROM t", rows = [[1]] }]""", Inserting(1));
    }

    [Theory]
    [InlineData("", "flaws = [skip-rollback]", "would damage it")]
    [InlineData("flaws = [skip-rollback]", "", "cannot be trusted")]
    public void Flaws_cannot_come_or_go(string first, string second, string reason)
    {
        Passes(first + "\nscript = [${vars.insert}]");

        Assert.Contains(reason, Refusal(second));
        Passes(first);
    }

    [Fact]
    public void A_client_keeps_its_session_from_run_to_run()
    {
        const string Apart = WithoutPrimary + """
            bayou.clients { writer.guarantees = [read-your-writes], reader.guarantees = [monotonic-reads], hasty {} }
            vars.read { do = read, query = "SELECT n FROM t" }

            """;
        Passes(Apart + """
            script = [${vars.insert} { client = writer }, ${vars.insert} { client = hasty }
              ${vars.read} { replica = alice, client = reader }]
            """);

        var later = Passes(Apart + """
            script = [${vars.read} { replica = office, client = writer, refused = true }
              ${vars.read} { replica = office, client = reader, refused = true }
              ${vars.read} { replica = bob, client = reader, refused = false }
              ${vars.read} { replica = office, client = hasty, rows = [] }]
            """);

        Assert.Equal(1, later.Metrics["read-your-writes-anomalies"]);
    }

    [Fact]
    public void A_client_keeps_its_revocations_from_run_to_run()
    {
        Passes(Users + WithoutPrimary +
            "script = [{ do = revoke, replica = office, user = alice, privilege = server, client = ann }]");

        Passes(Users + WithoutPrimary + "script = [${vars.insert} { client = ann, refused = true }]");
    }

    [Fact]
    public void No_accepted_write_is_lost_or_changed_whatever_the_settings_of_later_runs()
    {
        var refusals = new HashSet<string>();
        var continued = 0;
        Gen.Long[1, 1_000_000].Check(25, seed =>
        {
            var random = new SeededRandom(seed, "settings");
            var tape = new Tape();
            var rows = new Dictionary<string, string>();
            for (var run = 0; run < 5; run++)
            {
                var before = tape.Count;
                try
                {
                    var code = random.Pick([Inserting(1), Inserting(1), Inserting(1), Inserting(2), new UserCode()]);
                    var result = Emulate.Once(ChangingSettings(random, code), seed, new() { Store = tape }, code);
                    Assert.Empty(result.Violations);
                    continued += run > 0 ? 1 : 0;
                }
                catch (WrongStoreException refusal)
                {
                    Assert.Equal(before, tape.Count);
                    refusals.Add(refusal.Message);
                }

                // Nobody is revoked and no procedure throws, so only a changed setting could undo a write or alter a commit.
                tape = tape.CutAfter(random.Between((before + tape.Count) / 2, tape.Count));
                foreach (var (key, commit) in tape.Read(Row.Observer).Where(row => row.Key.StartsWith("commit/")))
                {
                    Assert.DoesNotMatch("rejected|failed", commit);
                    Assert.Equal(rows.GetValueOrDefault(key, commit), rows[key] = commit);
                }
            }
        });

        Assert.InRange(continued, 40, 90);
        Assert.All(
            ["access control", "not loaded", "another result"], why => Assert.Contains(refusals, said => said.Contains(why)));
    }

    private static string ChangingSettings(SeededRandom random, UserCode code)
    {
        var conflict = """check { query = "SELECT count(*) % 2 FROM t", expect = [[0]] }""";
        var merge = code.All<NamedMergeProcedure>().Any() ? "procedure = put" : """merge = "return ['DELETE FROM t']" """;
        string[] access =
        [
            "", "clients.a.guarantees = all", "clients.a {}", "users.a = [read, write]", "users.b = [read, write]",
            "users { a = [read], b = [write] }, delegations = [{ from = b, to = a, privilege = write }]",
        ];
        return Three + $$"""
            bayou { {{random.Pick(access)}} }
            bayou.truncate-at = {{random.Pick(["null", "1", "4"])}}
            bayou.writes.add { update = ["INSERT INTO t VALUES (0)"], {{conflict}}, {{merge}} }
            {{random.Pick(["", WithoutPrimary])}}
            faults { message-loss = 10%, clock-skew = {{random.Pick(["0s", "1h"])}} }
            workload { kind = events, events = 12 }
            """;
    }

    private static UserCode Inserting(int number) =>
        new(new NamedMergeProcedure("put", _ => [new Statement("INSERT INTO t VALUES (?)", number)]));

    private RunResult Passes(string text, UserCode code = null)
    {
        var result = Emulate.Once(Three + text, 1, new RunOptions { Store = _tape }, code);
        Assert.Empty(result.Violations);
        return result;
    }

    private string Refusal(string text, UserCode code = null)
    {
        var before = _tape.Count;
        var refusal = Assert.Throws<WrongStoreException>(() => Passes(text, code));
        Assert.Equal(before, _tape.Count);
        return refusal.Message;
    }
}
