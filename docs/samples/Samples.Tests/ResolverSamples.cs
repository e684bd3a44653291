using ActorReplicas.Protocols;
using ActorReplicas.TestKit;
using Newtonsoft.Json.Linq;

namespace Samples;

public sealed class ChangedSideWins : IThreeWayResolver
{
    public string Name => "changed-side-wins";

    public Content Resolve(Conflict conflict) =>
        conflict.Siblings.FirstOrDefault(
            side => !JToken.DeepEquals(side.Content.Value, conflict.Base), conflict.Siblings[0]).Content;
}

public sealed class ResolverSamples
{
    [Fact]
    public void Taking_one_whole_side_loses_the_edits_of_the_other()
    {
        var search = ClusterSetup.Of("a", "b", "c")
            .With("""documents.edits { rename = "doc.name = n", move = "doc.city = n" }""")
            .WithResolver(new ChangedSideWins())
            .Stress(seeds: 20);

        Assert.Contains(search.Failures, failure => failure.Violation.Check == "keeps-edits");
    }
}
