namespace ActorReplicas.Hocon.Tests;

public class SyntaxTests
{
    private readonly MemoryInput _input = [];

    [Theory]
    [InlineData("", "{}")]
    [InlineData("# one\n[1 // two\n, 2,\n]", "[1,2]")]
    [InlineData("a : \"//#\", b\n=\nx/y // z", "{'a':'//#','b':'x/y'}")]
    [InlineData("\uFEFFa\u00A0=  x \t y\u2003\r\nb = true false", "{'a':'x \\t y','b':'true false'}")]
    [InlineData("a = \"\"\"\\n\n\"x\"\"\"\"", "{'a':'\\\\n\\n\\'x\\''}")]
    [InlineData("a = \"\\u00e9\\/\\b\\ud83d\\ude00\\ud800\"", "{'a':'é/\\u0008😀\uFFFD'}")]
    [InlineData("a.\"b.c\".\"\" = 1, 3.14 = 2, x y = 3", "{'a':{'b.c':{'':1}},'3':{'14':2},'x y':3}")]
    [InlineData("\"include\" = include, includes = 1, x include = 2", "{'include':'include','includes':1,'x include':2}")]
    [InlineData("a { x = 1, y = 1 }, b = 0, a { y = 2, z = 2 }", "{'a':{'x':1,'y':2,'z':2},'b':0}")]
    [InlineData("p.a.x = 1, p { a = null, a.y = 2 }", "{'p':{'a':{'y':2}}}")]
    [InlineData("a = [1] [2], b = { x = 1 } { y = 2 }, c = [1 2]", "{'a':[1,2],'b':{'x':1,'y':2},'c':['1 2']}")]
    [InlineData("[007, 1., -.5, -00.e2, 0, 1e999, 1E+3, 0.50]", "[7,1,-0.5,-0e2,0,1e999,1E+3,0.50]")]
    public void Text_is_read_as_specified(string text, string json) => Assert.Equal(json, _input.Json(text));

    [Theory]
    [InlineData("String", "20%", "5 min", "-1h", "2d", "1e", "-", "1.2.3", "truefoo", "True", ".5", "1e+3s")]
    [InlineData("Number", "1e3", "-1", "007", "1.50")]
    [InlineData("Boolean", "true", "false")]
    [InlineData("Null", "null")]
    public void An_unquoted_value_keeps_its_spelling(string kind, params string[] words) => Assert.All(words, word =>
    {
        var scalar = (HoconScalar)((HoconObject)_input.Parse($"a = {word}").Resolve())["a"];
        Assert.Equal((kind, word), (scalar.Kind.ToString(), scalar.Text));
    });

    [Theory]
    [InlineData("a = 1\nb { c = 1", "2:3: the '{' opened here is never closed. Add a '}'.")]
    [InlineData("a = [1,\n2}", "2:2: '}' does not match the '[' opened at line 1, column 5")]
    [InlineData("a = 1 }", "1:7: '}' closes nothing")]
    [InlineData("{ a = 1 } b", "1:11: 'b' follows the bracket")]
    [InlineData("a = [1,,2]", "1:8: this comma follows no value")]
    [InlineData("a =", "1:4: expected a value, but found the end of the file")]
    [InlineData("a 1\nb = 2", "1:4: the key 'a 1' is not followed by")]
    [InlineData("a = 1 b = 2", "1:9: '=' cannot be part of an unquoted value")]
    [InlineData("a = \"\"\"\n\"\"\"\nb = me@host", "3:7: '@' cannot be part")]
    [InlineData("a = \"x\nb = 1", "1:5: this string is never closed")]
    [InlineData("a = \"C:\\dir\"", "1:8: this is not a valid escape")]
    [InlineData("a..b = 1", "1:1: this path has an empty part")]
    [InlineData("${a} = 1", "1:1: expected a key")]
    [InlineData("a = ${b", "1:8: expected '}' in this substitution")]
    [InlineData("\u001b[2J", "1:2: the key '\\u001b' is not")]
    public void Mistakes_have_a_place_and_a_cause(string text, string error) =>
        Assert.StartsWith($"main.conf:{error}", _input.Refusal(text));

    [Fact]
    public void Indented_json_has_one_value_on_each_line() =>
        Assert.Equal("{\n  \"a\": [\n    1,\n    {}\n  ]\n}", _input.Parse("a = [1, {}]").Resolve().ToJson(true));
}
