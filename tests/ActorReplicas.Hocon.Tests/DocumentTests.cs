namespace ActorReplicas.Hocon.Tests;

public class DocumentTests
{
    private readonly MemoryInput _input = new()
    {
        ["sub/a.conf"] = "x = 1\ny = ${x}\nz = ${?top}",
        ["sub/up.conf"] = "include \"../all.json\"",
        ["sub/loop.conf"] = "include \"../main.conf\"",
        ["all.properties"] = "! note\np.q = one \\\n  two\np = lost\nk\\ 1:\\u0041\\t\nwho=properties",
        ["all.json"] = "{\"who\": \"json\", \"j\": 1}",
        ["all.conf"] = "who = conf",
        ["more.conf"] = "list += 2",
        ["array.json"] = "[]",
    };

    [Theory]
    [InlineData("n { include \"sub/a.conf\" }, n.x = 2, x = 3, top = 4", "{'n':{'x':2,'y':2,'z':4},'x':3,'top':4}")]
    [InlineData("include\nrequired( file( \"sub/up\" ) )", "{'who':'json','j':1}")]
    [InlineData("include \"all\"", "{'p':{'q':'one two'},'k 1':'A\\t','who':'conf','j':1}")]
    [InlineData("n.list = [1], n { include \"more\", include \"more\" }", "{'n':{'list':[1,2,2]}}")]
    public void Included_fields_take_the_place_of_the_statement(string text, string json) =>
        Assert.Equal(json, _input.Json(text));

    [Theory]
    [InlineData("include required(\"none.conf\")", "main.conf:1:1: the included file 'none.conf' does not exist")]
    [InlineData("include \"sub/loop\"", "sub/loop.conf:1:1: includes form a cycle: main.conf -> sub/loop.conf -> main.conf")]
    [InlineData("include \"array.json\"", "holds an array")]
    [InlineData("include url(\"x\")", "only local files")]
    [InlineData("include \"https://example.invalid/x.conf\"", "only local files")]
    [InlineData("include required(classpath(\"x\"))", "only local files")]
    [InlineData("include x.conf", "include needs one file name")]
    public void Bad_includes_are_refused(string text, string error) => Assert.Contains(error, _input.Refusal(text));

    [Fact]
    public void A_missing_include_is_a_warning()
    {
        var document = _input.Parse("a = 1\ninclude \"none\"").OverriddenBy(_input.Parse("include \"all\""));
        Assert.StartsWith("main.conf:2:1: the included file 'none' does not exist", Assert.Single(document.Warnings).ToString());
    }

    [Fact]
    public void A_value_has_the_position_of_its_text_and_a_key_that_of_its_last_setting()
    {
        var root = (HoconObject)_input.Parse("y = 0\ninclude \"sub/a\"").Resolve();
        Assert.Equal(("sub/a.conf:2:1", "sub/a.conf:1:5"), ($"{root.Fields[0].KeyPosition}", $"{root["y"].Position}"));
    }

    [Fact]
    public void With_is_seen_by_substitutions_and_leaves_the_original_alone()
    {
        var document = _input.Parse("v { n = 1, m = 2 }, a = ${v.n}");
        var changed = document.With(["v", "n"], new HoconScalar(default, HoconKind.Number, "9"));
        Assert.Equal("""{"v":{"n":9,"m":2},"a":9}""", changed.Resolve().ToJson(false));
        Assert.Equal("""{"v":{"n":1,"m":2},"a":1}""", document.Resolve().ToJson(false));
    }
}
