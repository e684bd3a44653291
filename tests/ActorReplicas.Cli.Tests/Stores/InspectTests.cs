using ActorReplicas.Protocols;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Cli.Tests.Stores;

/// <summary>
/// The stores in Fixtures were written by the first release, from the scenarios beside them. They must open for ever.
/// </summary>
public class InspectTests
{
    private const string Query = "SELECT slot, who FROM bookings ORDER BY slot";

    [Theory]
    [InlineData("winfs")]
    [InlineData("version-vector")]
    public void A_format_1_store_of_items_is_shown_and_carries_on(string protocol)
    {
        using var store = Copy(protocol);
        var before = store.Content();
        var replicas = store.Inspect("--json").Out;
        Assert.Contains("deleted", store.Inspect().Out);
        Assert.Equal(before, store.Content());
        Assert.Contains("\"2020-01-01T00:00:00Z\"", replicas);

        var bob = store.Inspect("--json", "--replica", "bob").Json["replicas"].Single();
        Assert.Equal("bob~2", (string)bob["identity"]);
        Assert.Equal(["date", "doc", "doc", "gone"], bob["lists"]["items"]["rows"].Select(row => (string)row[0]));
        Assert.Contains("carol (retired)", store.Inspect().Out);
        Assert.Contains("4 rows, of which --limit shows 1", store.Inspect("--limit", "1").Out);
        store.Refuses(() => store.Inspect("--replica", "dave"), 2, "no replica");
        store.Refuses(() => store.Inspect("--query", Query), 2, "are for Bayou");

        store.Passing(Scenario("items"), "--set", $"protocol={protocol}", "--set", """
            script =
                [{ do = expect, replica = alice, key = doc, values = [A, B] }, { do = put, replica = bob, key = doc, value = C },
              { do = settle }, { do = expect, replica = alice, key = doc, values = [C] }]
            """);
        Assert.Equal(2L, store.Sql("SELECT format FROM replicas_header"));
    }

    [Fact]
    public void A_format_1_Bayou_store_is_queried_and_carries_on()
    {
        using var store = Copy("bayou");
        Assert.Equal("""[[1,"ann"],[2,"ben"],[3,"cy"]]""", Rows(store.Inspect("--json", "--query", Query), "query"));
        store.Passing(Scenario("bayou"), "--set", """script = [${vars.book} { replica = laptop, id = fourth, data.who = di }]""");
        Assert.Equal("""[[1,"ann"],[2,"ben"],[3,"cy"],[4,"di"]]""",
            Rows(store.Inspect("--json", "--view", "committed"), "table bookings"));
    }

    [Theory, OnSqlite, OnPostgres]
    public void A_Bayou_store_shows_both_views_and_refuses_another_collection(string kind)
    {
        using var store = new TestStore(kind);
        var scenario = Scenario("bayou");
        File.Copy(Fixture("library.js"), store.Replicas.PathOf("library.js"));

        // With the primary gone, the last write stays tentative.
        store.Passing(scenario
            + "script += { do = retire, replica = office }\nscript += ${vars.book} { replica = laptop, id = late, "
            + "data.who = di }");
        Assert.EndsWith("""[3,"cy"],[4,"di"]]""", Rows(store.Inspect("--json", "--query", Query), "query"));
        Assert.EndsWith("""[3,"cy"]]""", Rows(store.Inspect("--json", "--query", Query, "--view", "committed"), "query"));
        Assert.Matches(@"3 +committed .*third.*\n +tentative .*late", store.Inspect("--replica", "laptop").Out);

        store.Refuses(() => store.Inspect("--query", "DELETE FROM bookings"), 2, "cannot be read");
        store.Refuses(() => store.Inspect("--query", "SELECT * FROM nothing_here"), 2, "nothing_here");
        store.Refuses(
            () => store.Run(scenario, "--set", "bayou.primary=laptop"), 2, "has the primary office, and the scenario has laptop");
        store.Refuses(() => store.Run(scenario + "bayou.schema += \"CREATE TABLE more (x)\""), 2, "another schema");
        File.AppendAllText(store.Replicas.PathOf("library.js"), "var changed;");
        store.Refuses(() => store.Run(scenario), 2, "another library");
    }

    [Theory, OnSqlite, OnPostgres]
    public void A_new_store_changes_no_result_and_a_used_one_is_not_compared_with_the_model(string kind)
    {
        using var store = new TestStore(kind);
        const string Events = "replicas = 3, conflicts.identical = resolve, workload { kind = events, events = 300 }";
        Assert.Equal(store.Replicas.Run(Events, "--json").Out, store.Passing(Events).Out);
        Assert.Contains("carries on", (string)store.Passing(Events).Point["model-note"]);
    }

    private static string Fixture(string name) => Path.Combine(AppContext.BaseDirectory, "../../../Stores/Fixtures", name);

    private static string Scenario(string name) => File.ReadAllText(Fixture($"{name}.conf"));

    private static string Rows(Outcome outcome, string list) =>
        ((JArray)outcome.Json["replicas"]).Last["lists"][list]["rows"].ToString(Formatting.None);

    private static TestStore Copy(string protocol)
    {
        var store = new TestStore("sqlite");
        File.Copy(Fixture($"{protocol}-1.db"), store.Location);
        File.Copy(Fixture("library.js"), store.Replicas.PathOf("library.js"));
        return store;
    }
}
