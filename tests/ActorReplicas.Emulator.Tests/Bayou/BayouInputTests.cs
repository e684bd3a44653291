using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Tests.Bayou;

public class BayouInputTests
{
    [Theory]
    [InlineData(
        """script = [{ do = write, replica = bob, update = ["INSERT INTO t VALUES (random())"] }]""", "random() would differ")]
    [InlineData("""script = [{ do = write, replica = bob, update = ["INSERT INTO t VALUES (date('now'))"] }]""", "clock")]
    [InlineData("""script = [{ do = write, replica = bob, update = [], merge = "return []" }]""", "would never run")]
    [InlineData(
        """script = [{ do = write, replica = bob, update = [{ sql = "SELECT ?", args = [[1]] }] }]""", "an SQL value must be")]
    [InlineData("script = [{ do = write, replica = bob }]", "update is missing")]
    [InlineData("script = [${vars.conflict} { procedure = nothing }]", "no registered merge procedure")]
    [InlineData("script = [{ do = write, replica = bob, template = t }]", "there is none")]
    [InlineData("""script = [{ do = expect, replica = bob, query = "SELECT m FROM t", rows = [] }]""", "no such column")]
    [InlineData("script = [{ do = expect, replica = bob, write = w }]", "stable or outcome")]
    [InlineData("script = [{ do = import, replica = bob, files = [none.bib] }]", "needs bayou.application")]
    [InlineData("script = [{ do = revoke, replica = bob, user = ann, privilege = read }]", "access control is off")]
    [InlineData("script = [{ do = revoke, replica = bob, user = ann, privilege = read }], bayou.users.ann = [write]",
        "nothing to revoke")]
    [InlineData("script = [${vars.conflict} { client = caro }], bayou.clients.carol {}", "Did you mean carol?")]
    [InlineData("script = [{ do = put, replica = bob, key = x, value = 1 }]", "Add bayou.application = registers")]
    [InlineData("script = [{ do = expect, replica = bob, key = x, value = 1 }]", "Add bayou.application = registers")]
    [InlineData("script = [{ do = expect, replica = bob, key = x }], bayou.application = registers", "expects nothing")]
    [InlineData("script = [{ do = put, replica = bob, key = x }], bayou.application = registers", "value is missing")]
    [InlineData("script = [{ do = put, replica = bob, key = x, value = 1, size = -1 }], bayou.application = registers", "a size")]
    [InlineData("script = [{ do = purge, replica = bob }]", "does not have")]
    [InlineData("script = [{ do = hand-over, to = alise }]", "Did you mean alice?")]
    [InlineData("""bayou.schema += "CREATE TABLE t (m)" """, "schema[1] is refused: table t already exists")]
    [InlineData("bayou.schema = none.sql", "does not exist")]
    [InlineData("bayou.library = none.js", "does not exist")]
    [InlineData("bayou.primary = ofice", "Did you mean office?")]
    [InlineData("bayou.aplication = bibliography", "Did you mean application?")]
    [InlineData("""bayou.invariants.none = "DELETE FROM t" """, "must not change data")]
    [InlineData("""bayou.writes.w.update = ["INSERT INTO t VALUES (:n)"]""", "Add data.n")]
    [InlineData("bayou.writes.w { update = [], data.n { min = 2, max = 1 } }", "data.n.max must be")]
    [InlineData("bayou.writes.w { update = [], data.n.pick = [] }", "nothing to pick")]
    [InlineData("bayou.clients.c.guarantees = [read-my-writes]", "read-your-writes")]
    [InlineData(
        "bayou { users { a = [read], b = [] }, delegations = [{ from = a, to = b, privilege = write }] }", "does not hold")]
    [InlineData("workload.kind = rounds", "no writes to generate")]
    [InlineData("conflicts.resolution = manual", "not for protocol = bayou")]
    public void A_mistake_is_reported_with_its_place(string line, string cause)
    {
        var mistakes = Emulate.Mistakes(BayouRunTests.Three + line);

        Assert.StartsWith("test.conf:5:", mistakes);
        Assert.Contains(cause, mistakes);
    }

    [Fact]
    public void A_resolver_script_must_parse() =>
        Assert.Contains("script line 1", Emulate.Mistakes("""conflicts.resolution.script = "return (" """));

    [Fact]
    public void A_script_can_expect_sql_to_be_refused() => Assert.Equal(1, Emulate.Passing(
        BayouRunTests.Three + """script = [{ do = write, replica = bob, update = ["PRAGMA x"], refused = true }]""")
            .Metrics["refusals"]);
}
