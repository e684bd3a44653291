using ActorReplicas.Emulator.Tracing;

namespace ActorReplicas.Emulator.Tests.Bayou;

public class BayouStoryTests
{
    [Theory]
    [InlineData("data { seat = 4 }", """accepts w (alice@1): data {"seat":4}""")]
    [InlineData("""update = ["DELETE FROM t", { sql = "SELECT ?", args = [x] }]""", """: DELETE FROM t; SELECT ? with ["x"]""")]
    [InlineData("", "skips w (alice@1), as its check finds [1] and expects no rows")]
    [InlineData("""merge = "return []" """, "It applies nothing")]
    [InlineData("""merge = "return Array(5).fill('SELECT 1')" """, "applies SELECT 1; SELECT 1; SELECT 1 and 2 more statements")]
    [InlineData(
        """data.n = 4, merge = "return [{ sql: 'INSERT INTO t VALUES (?)', args: [data.n + 1] }]" """,
        "procedure of w (alice@1), as its check finds [1] and expects no rows. It applies INSERT INTO t VALUES (?) with [5]")]
    [InlineData("""merge = "return ['DELETE FROM u']" """, "no such table: u. Its merge procedure returned DELETE FROM u")]
    public void A_trace_tells_what_a_write_asked_for_and_what_came_of_it(string write, string ending) =>
        Assert.Contains(Trace($"${{vars.conflict}} {{ id = w, {write} }}"), traced => traced.Text.EndsWith(ending));

    [Fact]
    public void Long_data_are_cut_short() => Assert.Contains(
        Trace($"${{vars.conflict}} {{ data.text = {new string('x', 999)} }}"),
        traced => traced is { Kind: TraceKind.Update, Text: { Length: < 200 } and [.., 'x', '…'] });

    [Fact]
    public void The_rows_of_a_state_name_their_columns() => Assert.Contains(
        Trace("""{ do = write, replica = alice, update = ["INSERT INTO t VALUES (7)"] }"""),
        traced => traced.State?.Contains("""table t":["n = 7"]""") == true);

    private static IEnumerable<TraceEvent> Trace(string step)
    {
        var trace = new TraceList(wantsStates: true);
        Emulate.Passing(BayouRunTests.Three + $"script = [{step}]", 1, new() { Trace = trace });
        return trace.Events;
    }
}
