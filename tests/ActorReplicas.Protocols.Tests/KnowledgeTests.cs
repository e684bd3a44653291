using CsCheck;

namespace ActorReplicas.Protocols.Tests;

public sealed class KnowledgeTests
{
    private static readonly Gen<VersionId[]> Versions =
        Gen.Select(Gen.Int[0, 5], Gen.Int[1, 6], (site, counter) => new VersionId(site * site, counter)).Array[0, 30];
    private static readonly VersionId[] Universe =
        [.. from site in Enumerable.Range(0, 27) from counter in Enumerable.Range(1, 7) select new VersionId(site, counter)];

    [Fact]
    public void Knowledge_behaves_as_a_set_of_versions() => Gen.Select(Versions, Versions).Check(500, pair =>
    {
        var (these, those) = pair;
        var (one, other) = (these.Aggregate(Knowledge.Empty, (known, id) => known.With(id)), Knowledge.Empty.With(those));

        Assert.Equal(Universe.Where(these.Contains), Universe.Where(one.Contains));
        Assert.Equal(Universe.Where(id => these.Contains(id) || those.Contains(id)), Universe.Where(one.Union(other).Contains));
        Assert.Equal(those.All(these.Contains), one.Covers(other));
        Assert.Equal(these.ToHashSet().SetEquals(those), one.SameAs(other));
        Assert.True(one.Union(other).SameAs(Knowledge.FromJson(other.Union(one).ToJson())));
    });

    [Fact]
    public void A_long_vector_merges_like_a_dictionary_of_maxima() =>
        Gen.Select(Gen.Int[0, 299], Gen.Int[1, 3]).Array[0, 12].Array[2].Check(200, changes =>
    {
        var common = Enumerable.Range(0, 150).Select(site => new VersionId(site * 2, 2)).ToList();
        var sides = changes.Select(
            side => common.Concat(side.Select(change => new VersionId(change.Item1, change.Item2))).ToList()).ToList();

        var union = VersionVector.Of(sides[0]).Union(VersionVector.Of(sides[1]));

        Assert.Equal(sides[0].Concat(sides[1]).GroupBy(id => id.Site).Select(site => site.MaxBy(id => id.Counter))
            .OrderBy(id => id.Site), union.Entries);
    });

    [Fact]
    public void Exceptions_fold_into_the_vector_when_the_gap_closes()
    {
        var gappy = Knowledge.Empty.With([new(0, 2), new(0, 3), new(9000, 1)]);

        Assert.Equal((3, 2), (gappy.Size, gappy.With(new VersionId(0, 1)).Size));
    }

    [Fact]
    public void A_replica_that_only_catches_up_shares_the_senders_snapshot()
    {
        var ahead = Knowledge.Empty.With([new(0, 1), new(1, 1)]);

        Assert.Same(ahead, Knowledge.Empty.With(new VersionId(0, 1)).Union(ahead));
    }
}
