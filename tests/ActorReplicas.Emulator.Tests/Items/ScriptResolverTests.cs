using ActorReplicas.Emulator.Replicas;
using ActorReplicas.Kinds.Items;
using ActorReplicas.Kinds.Items.Merging;
using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Tests.Items;

public sealed class ScriptResolverTests
{
    private readonly Effects _effects = new(0, null);

    [Theory]
    [InlineData("return { key, values, seen: versions.map(v => [v.value, v.site, v.time]) }",
        """{"key":"doc","seen":[["A",0,1.5],[null,1,2]],"values":["A"]}""")]
    [InlineData("return null", "deleted")]
    public void A_resolver_script_sees_the_siblings(string script, string content) =>
        Assert.Equal(content, Resolve(script).ToString());

    [Fact]
    public void A_failing_resolver_script_keeps_the_siblings_and_says_where()
    {
        Assert.Null(Resolve("\nreturn values[5].length"));
        Assert.StartsWith("script line 2", Assert.IsType<ResolverFailed>(Assert.Single(_effects.TakeFacts())).Failure);
    }

    private Content Resolve(string script)
    {
        var item = new ItemCatalog()["doc"];
        var kind = (ItemKind)Emulate.File($"conflicts.resolution.script = \"\"\"{script}\"\"\"").First.Kind;
        return new ContentMaker(kind.Conflicts.Merging, site: 0).Resolve(
            [
                new(item, new(0, 1), Content.Of(new JValue("A")), TimeSpan.FromSeconds(1.5), []),
                new(item, new(1, 1), Content.Deleted, TimeSpan.FromSeconds(2), []),
            ],
            _effects);
    }
}
