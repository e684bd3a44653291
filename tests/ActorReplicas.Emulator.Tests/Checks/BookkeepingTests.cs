using ActorReplicas.Emulator.Observing;
using ActorReplicas.Emulator.Replicas;
using ActorReplicas.Kinds.Items.Checks;
using ActorReplicas.Protocols;
using CsCheck;

namespace ActorReplicas.Emulator.Tests.Checks;

/// <summary>The structures that are there for speed, each against the plain one that it stands for.</summary>
public sealed class BookkeepingTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(0, 1)]
    [InlineData(0, 3)]
    public void Values_for_each_replica_behave_as_an_array(int least, int most) =>
        Gen.Select(Gen.Int[0, 129], Gen.Int[least, most]).Array[1, 100].Check(50, changes =>
    {
        var actual = new PerReplica<int>(130, 0);
        var expected = new int[130];
        Assert.True(actual.IsUntouched);

        foreach (var (replica, value) in changes)
        {
            actual[replica] = expected[replica] = value;
            Assert.Equal(expected, Enumerable.Range(0, 130).Select(asked => actual[asked]));
        }

        Assert.False(actual.IsUntouched);
    });

    [Fact]
    public void A_batch_gives_what_was_added_however_many_were_expected_and_never_touches_it_again() =>
        Gen.Select(Gen.Int[0, 8], Gen.Int.Array[0, 20]).Array[1, 5].Check(200, rounds =>
    {
        var batch = default(Batch<int>);

        var taken = rounds.Select(round =>
        {
            batch.Expect(round.Item1);
            Array.ForEach(round.Item2, entry => batch.Add(entry));
            return batch.Take();
        }).ToList();

        Assert.Equal(rounds.Select(round => round.Item2), taken.Select(entries => entries.ToArray()));
    });

    [Fact]
    public void What_siblings_cover_is_carried_over_exactly_even_when_some_are_lost() =>
        Gen.Select(Gen.Int[0, 1], Gen.Int[0, 11].ArrayUnique[0, 8]).Array[1, 30].Check(100, holdings =>
    {
        var item = new ItemHistory(new ItemCatalog()["x"], replicas: 2);
        List<VersionRecord> records = [];
        for (var made = 0; made < 12; made++)
        {
            var version = new ItemVersion(item.Key, new VersionId(made % 6, made + 1), Content.Deleted, TimeSpan.Zero, []);
            records.Add(item.Create(version, made < 6 ? [] : [records[made - 6], records[made - 5]]));
        }

        var siblings = new Siblings();
        foreach (var (replica, chosen) in holdings)
        {
            var held = Array.ConvertAll(chosen, index => records[index]);
            Assert.Equal(VersionVector.Of(held.SelectMany(record => record.Covers.Entries)), siblings.CoveredAt(replica, held));
        }
    });
}
