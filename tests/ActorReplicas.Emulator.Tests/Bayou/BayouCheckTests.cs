using ActorReplicas.Bayou;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Kinds.Bayou;
using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Tests.Bayou;

/// <summary>Each check, shown to fire.</summary>
public class BayouCheckTests
{
    private const string Three = BayouRunTests.Three + """
        vars.one { do = write, replica = alice, id = one, update = ["INSERT INTO t VALUES (1)"] }
        vars.two { do = write, replica = office, id = two, update = ["INSERT INTO t VALUES (2)"] }

        """;

    [Fact]
    public void Skipping_the_rollback_breaks_log_replay_and_convergence()
    {
        const string Script = "script = [${vars.one}, ${vars.two}]\n";

        Emulate.Passing(Three + Script);
        var run = Emulate.Once(Three + Script + "flaws = [skip-rollback]");

        Assert.Equal(["log-replay", "convergence"], run.Checks());
        Assert.Matches(
            @"^Expected t at alice to have the row \(rowid = 1, n = 2\), .*, but it has the row \(rowid = 1, n = 1\)\. The",
            run.Violations[0].Message);
    }

    [Fact]
    public void A_merge_procedure_that_is_not_deterministic_breaks_log_replay()
    {
        var calls = 0;
        var userCode = new UserCode(new NamedMergeProcedure("count", _ => [new("INSERT INTO t VALUES (?)", ++calls)]));

        var run = Emulate.Once(Three + "script = [${vars.conflict} { procedure = count }]", userCode: userCode);

        Assert.Contains("log-replay", run.Checks());
        Assert.Contains("another result", run.Violations[0].Message);
    }

    [Theory]
    [InlineData("same", "commit-order")]
    [InlineData("new")]
    public void A_primary_restored_as_itself_gives_a_number_twice(string identity, params string[] checks) =>
        Assert.Equal(checks, Emulate.Once(Three + $$"""
            script = [
              { do = backup, replica = office, name = empty }
              ${vars.one}
              { do = settle }
              { do = restore, replica = office, name = empty, identity = {{identity}} }
              ${vars.two}
            ]
            """).Checks());

    [Theory]
    [InlineData("same", "knowledge", "convergence")]
    [InlineData("new")]
    public void A_replica_restored_as_itself_claims_a_write_that_it_lacks(string identity, params string[] checks) =>
        Assert.Equal(checks, Emulate.Once(Three + $$"""
            script = [
              { do = backup, replica = alice, name = empty }
              ${vars.one}
              { do = settle }
              { do = restore, replica = alice, name = empty, identity = {{identity}} }
              ${vars.one} { id = again }
            ]
            """).Checks());

    [Fact]
    public void A_write_without_a_check_breaks_an_invariant() => Assert.Contains(
        "the invariant one-row to find nothing at office, but it finds the row (count(*) = 2). The writes, tentative",
        Assert.Single(Emulate.Once(Three + """
            bayou.invariants.one-row = "SELECT count(*) FROM t HAVING count(*) > 1"
            script = [${vars.one}, ${vars.two}]
            """).Violations).Message);

    [Theory]
    [InlineData(Guarantees.ReadYourWrites, true, false)]
    [InlineData(Guarantees.MonotonicReads, false, false)]
    [InlineData(Guarantees.WritesFollowReads, false, true)]
    [InlineData(Guarantees.MonotonicWrites, true, true)]
    internal void A_client_that_forgets_its_vectors_breaks_its_session_guarantee(
        Guarantees guarantee, bool firstWrites, bool thenWrites)
    {
        var client = new Client("forgetful", guarantee);
        Command Operation(bool writes) => writes ? new Submit(new([]), client) : new Read(new("SELECT 1"), View.Full, client);

        var violation =
            Assert.Single(After((1, new Submit(new([]))), (1, Operation(firstWrites)), (2, Operation(thenWrites))).Violations);

        Assert.Equal("session-guarantees", violation.Check);
        Assert.Contains(Client.Describe(guarantee), violation.Message);
    }

    [Fact]
    public void A_commit_that_the_primary_did_not_give_breaks_the_commit_order() => Assert.Contains("never gave", Assert.Single(
        After((1, new Submit(new([]))), (1, new Commit([new(1, new(1, 1), IsRejected: false)]))).Violations).Message);

    [Theory]
    [InlineData("{ do = expect, replica = alice, query = \"SELECT n FROM t\", rows = [[2]] }", "gives [[1]]")]
    [InlineData("{ do = expect, replica = alice, write = one, stable = true }", "but it is not")]
    [InlineData("{ do = expect, replica = bob, write = one, outcome = applied }", "unknown there")]
    [InlineData("{ do = expect, replica = bob, write = other, stable = false }", "No replica has accepted")]
    [InlineData("{ do = read, replica = bob, query = \"SELECT n FROM t\", rows = [[1]] }", "gives []")]
    [InlineData("{ do = write, replica = bob, update = [], refused = true }", "to refuse")]
    public void A_wrong_expectation_fails(string step, string message) =>
        Assert.Contains(message, Assert.Single(Emulate.Once(Three + $"script = [${{vars.one}}, {step}]").Violations).Message);

    private static RunResult After(params (int Replica, Command Command)[] commands) => Emulate.Drive(Three, async driver =>
    {
        foreach (var (replica, command) in commands)
        {
            driver.Execute(replica, command);
            await driver.Quiet();
        }

        return await new EndRun().Perform(driver);
    });
}
