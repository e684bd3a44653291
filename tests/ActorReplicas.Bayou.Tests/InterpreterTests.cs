using System.Text;
using ActorReplicas.Sandbox;
using ActorReplicas.Sandbox.Unicode;
using CsCheck;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Bayou.Tests;

public sealed class InterpreterTests
{
    [Theory]
    [InlineData("return [;", " line 2: Unexpected")]
    [InlineData("null.x", " line 2: Cannot read")]
    [InlineData("throw 'no'", " line 2: no")]
    [InlineData("[1].map(() => { for (;;); })", " line 2: the script took")]
    [InlineData("'x'.repeat(1e6)", " line 2: the script made")]
    [InlineData("return () => 1", ", in its result: a function")]
    public void A_script_from_a_file_fails_by_its_path(string line, string failure)
    {
        foreach (var path in new[] { "merges/my-resolver.js", @"C:\my merges (2)\a.b.js" })
        {
            var script = Script.FunctionBody(path, $"const first = 1;\n{line}");
            Assert.StartsWith(path + failure, Assert.Throws<ScriptFailure>(() => Interpreter.Run(script, null, [])).Message);
        }
    }

    [Theory]
    [InlineData(@"return ['Zo\u00eb'.normalize('NFD').length, 'Zoe\u0308'.normalize().length]", "[4,3]")]
    [InlineData(@"return ['\ufb01'.normalize('NFKC'), '\ud800e\u0308'.normalize().length]", """["fi",2]""")]
    [InlineData("try { ''.normalize('NFX') } catch (e) { return e.name }", "\"RangeError\"")]
    [InlineData("const a = Array(5000).fill(1), f = () => a; let n = 0; for (const i of a) n += f()[i]; return n", "5000")]
    [InlineData("const s = 'x'.repeat(1e5), f = () => s; let n = 0; while (n < 5000) n += f()[n].length; return n", "5000")]
    [InlineData("return Array(9000).fill(1).reduce(all => { all.push(1); return ((a) => a)(all) }, []).length", "9000")]
    [InlineData("return 'lorem ipsum '.repeat(5000).replace(/^lorem/, 'x'.repeat(2000)).length", "61995")]
    [InlineData("return 'lorem ipsum '.repeat(5000).replace(/^lorem/g, 'x'.repeat(2000)).length", "61995")]
    [InlineData("return ('a'.repeat(60000) + 'b').replaceAll('b', '$&'.repeat(2000)).length", "62000")]
    [InlineData("const r = /a/y; return 'ab'.repeat(9999).replace(r, 'x'.repeat(999)).length + r.lastIndex", "20997")]
    [InlineData("return 'a-b'.replace(/(\\w)-(\\w)/, (_, a, b) => b + a) + 'a'.replace('a', 1)", "\"ba1\"")]
    [InlineData("return { ...(0, { a: 1 }), ...null, ...(() => ({ b: 2 }))() }", """{"a":1,"b":2}""")]
    [InlineData("const n = {}; n.constructor = 1; n['toString'] = 2; return n", """{"constructor":1,"toString":2}""")]
    [InlineData("try { Array.prototype.two = 2 } catch {} return [].two", "2")]
    [InlineData("try { Array.prototype.two = 2 } finally { return [].two }", "2")]
    public void An_ordinary_script_gives_its_result(string source, string json) => Assert.Equal(json, Run(source));

    [Theory]
    [InlineData("const s = 'x'.repeat(99999); s.replace('x', `$'`.repeat(99999))", "string of more")]
    [InlineData("const s = 'x'.repeat(99999); s.replace(/x/g, () => s)", "string of more")]
    [InlineData("const s = 'x'.repeat(99999); s.replace(/(?=(.*))/g, '$1')", "string of more")]
    [InlineData("return Array(999).fill('x'.repeat(99999))", "in all")]
    [InlineData("const o = { ...Array(999).fill(0) }; for (;;) ({ ...o })", "in all")]
    [InlineData("const o = { ...Array(999).fill(0) }; for (;;) Object.assign({}, o)", "in all")]
    [InlineData("const s = new Set(Array(999).keys()); for (;;) new Set(s)", "in all")]
    public void Copying_is_counted(string source, string reason)
    {
        // Most of the allowance goes first, to keep the test quick.
        var spending = $"for (let i = 0; i < 495; i++) 'x'.repeat(1e5); {source}";

        Assert.Contains(reason, Assert.Throws<ScriptFailure>(() => Run(spending)).Message);
    }

    [Fact]
    public void Garbage_does_not_end_the_run()
    {
        var meter = new Meter();
        for (var megabytes = 0; megabytes < 1200; megabytes++)
        {
            GC.KeepAlive(GC.AllocateUninitializedArray<byte>(1 << 20));
            meter.Check();
        }

        Assert.True(meter.Allocated > Backstop.Bytes);
    }

    [Theory]
    [InlineData("globalThis")]
    [InlineData("Math")]
    [InlineData("[].map")]
    [InlineData("''.at")]
    [InlineData("globalThis['$size$']")]
    [InlineData("query")]
    [InlineData("up([].keys())")]
    [InlineData("up(up([].keys()))")]
    [InlineData("up(new Set().entries())")]
    [InlineData("up(new Map().entries()).next")]
    [InlineData("up(''[Symbol.iterator]())")]
    [InlineData("up('a'.matchAll(/a/g))")]
    [InlineData("up([].keys().map(x => x))")]
    [InlineData("up(Iterator.from({ next() {} }))")]
    [InlineData("up(function* () {}).prototype")]
    [InlineData("up(function* () {}).constructor")]
    [InlineData("Object.getOwnPropertyDescriptor(Map.prototype, 'size').get")]
    [InlineData("Object.getOwnPropertyDescriptor(new Error(), 'stack')?.get ?? {}")]
    [InlineData("(() => { try { decodeURI('%') } catch (e) { return up(e) } })()")]
    [InlineData("/a/")]
    [InlineData("(() => {}).bind()")]
    public void A_mark_on_any_object_is_gone_by_the_next_execution(string target)
    {
        var script = Script.FunctionBody(
            "s", $"const up = Object.getPrototypeOf, o = {target}; o.marks = (o.marks ?? 0) + 1; return o.marks");
        var query = new HostFunction("query", _ => 0);

        Assert.All(Enumerable.Range(0, 3), _ => Assert.Equal(1, (int)Interpreter.Run(script, null, [], query)));
    }

    [Theory]
    [InlineData("return { ...o }")]
    [InlineData("const { a, ...rest } = o; return rest")]
    [InlineData("return Object.assign({}, o)")]
    [InlineData("return Object.fromEntries(Object.entries(o))")]
    [InlineData("return JSON.parse(JSON.stringify(o), (_, value) => value)")]
    [InlineData("const p = {}; for (const k in o) p[k] = o[k]; return p")]
    [InlineData("const p = {}; [p.constructor, p.valueOf] = [1, 2]; return p")]
    [InlineData("const p = {}; ({ constructor: p.constructor, valueOf: p.valueOf } = o); return p")]
    [InlineData("return { ...new (class { constructor() { this.constructor = 1 } valueOf = 2 })() }")]
    public void Fields_may_have_the_names_of_built_ins(string source) => Assert.Equal(
        JToken.Parse("""{ "constructor": 1, "valueOf": 2 }"""),
        JToken.Parse(Run($"const o = {{ constructor: 1, valueOf: 2 }}; {source}")),
        JToken.EqualityComparer);

    [Fact]
    public void Globals_and_matches_are_gone_by_the_next_execution()
    {
        var library = Script.Library("let a = 1; var b = 2; function c() {} JSON = 0");
        Interpreter.Run(Script.FunctionBody("s", "/(x)/.test('x')"), library, new() { ["d"] = 1 }, new("e", _ => 0));
        Assert.Throws<ScriptFailure>(() => Run("globalThis.f = 1; throw 1"));

        Assert.Equal(
            """["undefined","object",""]""",
            Run("return [...new Set([typeof a, typeof b, typeof c, typeof d, typeof e, typeof f]), typeof JSON, RegExp.$1]"));
    }

    [Fact]
    public void A_script_that_changes_a_built_in_calls_its_host_once_for_each_call()
    {
        var calls = 0;
        var script = Script.FunctionBody("s", "const first = next(); Math.x = 1; return [first, next()]");

        Assert.Equal([1, 2], Interpreter.Run(script, null, [], new("next", _ => ++calls)).Values<int>());
    }

    [Fact]
    public void Normal_forms_agree_with_ICU()
    {
        // Normalization is stable between versions of Unicode only for letters that both have, and these blocks are old.
        var letter = Gen.OneOf(
            Gen.Char['A', '\u017F'], Gen.Char['\u0300', '\u034E'], Gen.Char['\u0900', '\u097F'], Gen.Char['\u1100', '\u11FF'],
            Gen.Char['\u1E00', '\u1FFF'], Gen.Char['\uAC00', '\uAC40'], Gen.Char['\uFB00', '\uFDFB']);
        Gen.Select(Gen.String[letter, 0, 12], Gen.Enum<NormalizationForm>()).Check(3000, sample =>
        {
            var (text, form) = sample;
            var compatibility = form is NormalizationForm.FormKC or NormalizationForm.FormKD;
            var compose = form is NormalizationForm.FormC or NormalizationForm.FormKC;
            Assert.Equal(text.Normalize(form), Normalizer.Normalize(text, compatibility, compose));
        });
    }

    private static string Run(string source) =>
        Interpreter.Run(Script.FunctionBody("s", source), null, new JObject())?.ToString(Formatting.None);
}
