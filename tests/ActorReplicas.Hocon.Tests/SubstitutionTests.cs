namespace ActorReplicas.Hocon.Tests;

public class SubstitutionTests
{
    private readonly MemoryInput _input = new() { ["$HOME"] = "/home", ["$N"] = "3" };

    [Theory]
    [InlineData("a = ${b}, b = 1, b = 2", "{'a':2,'b':2}")]
    [InlineData("a = ${b} ${c}s, b = 1e3, c = null", "{'a':'1e3 nulls','b':1e3,'c':null}")]
    [InlineData("a = \"${b}\"", "{'a':'${b}'}")]
    [InlineData("a = ${ b.\"c.d\" }, b { \"c.d\" = 1 }", "{'a':1,'b':{'c.d':1}}")]
    [InlineData("a = ${HOME}/x, b = ${N}", "{'a':'/home/x','b':'3'}")]
    [InlineData("HOME = null, a = ${HOME}", "{'HOME':null,'a':null}")]
    [InlineData("HOME = ${HOME}/x", "{'HOME':'/home/x'}")]
    [InlineData("a = ${?x}, b = ${?x}${?y}, c = [${?x}, 1], d = ${?x} [2], e = ${?x} {}", "{'c':[1],'d':[2],'e':{}}")]
    [InlineData("a = 1, a = ${?x}", "{'a':1}")]
    [InlineData("a { p = 1 }, a = ${?x}, a { q = 2 }", "{'a':{'p':1,'q':2}}")]
    [InlineData("a = ${missing}, a = 1", "{'a':1}")]
    [InlineData("a = [${missing}], a { b = 1 }", "{'a':{'b':1}}")]
    [InlineData("n = 1, a { p = 1 }, a = ${n}, a { q = 2 }", "{'n':1,'a':{'q':2}}")]
    [InlineData("a { p = 1, q = ${a.p} }, a.p = 2", "{'a':{'p':2,'q':2}}")]
    [InlineData("a { p = ${b.q}, r = 1 }, b { q = 2, s = ${a.r} }", "{'a':{'p':2,'r':1},'b':{'q':2,'s':1}}")]
    [InlineData("a { p = 1, q = ${a.p} }, b = ${a} { p = 2 }", "{'a':{'p':1,'q':1},'b':{'p':2,'q':1}}")]
    [InlineData("a { p = 1 }, b = ${a} { q = ${b.p} }", "{'a':{'p':1},'b':{'p':1,'q':1}}")]
    [InlineData("a { 1 = y, 0 = x }, b = ${a} [z]", "{'a':{'1':'y','0':'x'},'b':['x','y','z']}")]
    public void Substitutions_look_forward(string text, string json) => Assert.Equal(json, _input.Json(text));

    [Theory]
    [InlineData("a = x, a = ${a}y, a = ${a}${a}", "{'a':'xyxy'}")]
    [InlineData("a = ${?a}x", "{'a':'x'}")]
    [InlineData("a = ${?a}", "{}")]
    [InlineData("a = ${?b}, b = ${?a}", "{}")]
    [InlineData("a { b = ${?a} }, c = [${?c}]", "{'a':{},'c':[]}")]
    [InlineData("a = ${a}, a = 1", "{'a':1}")]
    [InlineData("a { b { c = 1 } }, a = ${a.b}, a { b = 2 }", "{'a':{'b':2,'c':1}}")]
    [InlineData("a = 1, a = ${b}, b = ${a}", "{'a':1,'b':1}")]
    [InlineData("a += 1, a += [2], a += { b = 3 }", "{'a':[1,[2],{'b':3}]}")]
    [InlineData("a.b = [1], a { b += 2 }, a.b = [0] ${a.b}", "{'a':{'b':[0,1,2]}}")]
    [InlineData("a { b += 1 }, a = ${a}, a = ${a} { b += 2 }", "{'a':{'b':[1,2]}}")]
    [InlineData("a { b += 1 }, a = { c = 2, b = 0 } ${a}", "{'a':{'b':[1],'c':2}}")]
    [InlineData("a { l = [1] }, b = ${a} { l += 2 }, c = ${a} { l += 3 }", "{'a':{'l':[1]},'b':{'l':[1,2]},'c':{'l':[1,3]}}")]
    [InlineData("a += 1, b = ${a} [2], c = ${a} [3]", "{'a':[1],'b':[1,2],'c':[1,3]}")]
    [InlineData("a = [{ b += 1, b += 2 }], b = [0]", "{'a':[{'b':[1,2]}],'b':[0]}")]
    [InlineData("HOME += 1", "{'HOME':[1]}")]
    public void Self_references_look_back(string text, string json) => Assert.Equal(json, _input.Json(text));

    [Theory]
    [InlineData("a = ${a}", "1:5: substitutions form a cycle: ${a} refers to itself")]
    [InlineData("a = ${a}, a { b = 1 }", "1:5: substitutions form a cycle")]
    [InlineData("a = ${b}\nb = ${c}\nc = ${a}", "3:5: substitutions form a cycle: ${b} -> ${c} -> ${a} -> ${b}")]
    [InlineData("a { b = ${a} }", "1:9: substitutions form a cycle")]
    [InlineData("a = [1], a = [${a}]", "1:15: substitutions form a cycle")]
    [InlineData("a { p = ${b} {} }, b { q = ${a} {} }", "cycle")]
    [InlineData("y = ${x.l}, x { l = [${x}] }", "cycle")]
    [InlineData("y = ${x.l}, x { l = [${z}] }, z = ${x} {}", "cycle")]
    [InlineData("a = 1\nb = ${a.c}", "2:5: the substitution ${a.c} names no key")]
    [InlineData("a = 1\na += 2", "2:3: += adds to an array, but this key holds the value '1'")]
    [InlineData("a = [], b = ${a}\" \"${a}", "cannot be joined with an array")]
    [InlineData("a = {}, b = x ${a}", "1:13: the value 'x' cannot be joined with an object")]
    public void What_cannot_be_resolved_is_refused(string text, string error) => Assert.Contains(error, _input.Refusal(text));
}
