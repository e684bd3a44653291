using System.Collections.Immutable;
using ActorReplicas.Protocols.WinFs;
using CsCheck;

namespace ActorReplicas.Protocols.Tests;

public sealed class ItemStorageTests
{
    private const int Slots = 3 * ItemSlots.PageLength;

    private static readonly ItemKey Item = new ItemCatalog()["x"];

    [Fact]
    public void Slots_behave_as_an_array() =>
        Gen.Select(Gen.Int[0, Slots - 1], Gen.Int[1, Slots], Gen.Int[0, 2]).Array[1, 6].Check(200, fills =>
    {
        ImmutableArray<ItemVersion>[] values = [default, Version(0, 1).Alone, Version(0, 2).Alone];
        var actual = new ItemSlots();
        var expected = new ImmutableArray<ItemVersion>[Slots];

        foreach (var (start, length, value) in fills)
        {
            for (var index = start; index < start + length; index++)
                actual[index % Slots] = expected[index % Slots] = values[value];
        }

        var copied = new ImmutableArray<ItemVersion>[Slots - 1];
        actual.CopyTo(copied);
        Assert.True(Enumerable.Range(0, Slots).Select(index => actual[index]).SequenceEqual(expected));
        Assert.True(copied.SequenceEqual(expected[..^1]));
        Assert.True(actual.Filled.SequenceEqual(expected.Where(slot => !slot.IsDefault)));
    });

    [Fact]
    public void A_catalog_that_is_given_the_newest_key_has_the_same_keys()
    {
        var maker = new ItemCatalog();
        var follower = new ItemCatalog();
        follower.Include(maker["a"]);
        Assert.Same(maker["a"], follower["a"]);

        ItemKey[] keys = [maker["a"], maker["b"], maker["c"]];
        follower.Include(maker.Newest);
        follower.Include(keys[1]);

        Assert.Equal(keys, follower.All);
        Assert.Same(keys[1], follower["b"]);
        Assert.Equal(3, follower["d"].Index);
    }

    [Fact]
    public void Recent_versions_give_the_latest_of_an_id_among_the_last_128() =>
        Gen.Select(Gen.Int[0, 20], Gen.Int[1, 40], Version).Array[1, 900].Check(50, versions =>
    {
        var recent = new RecentVersions();

        foreach (var version in versions)
            recent.Add(version);

        Assert.All(versions.TakeLast(128).GroupBy(version => version.Id), id => Assert.Same(id.Last(), recent.Find(id.Key)));
        Assert.Null(recent.Find(new VersionId(21, 1)));
    });

    private static ItemVersion Version(int site, int counter) =>
        new(Item, new VersionId(site, counter), Content.Deleted, TimeSpan.Zero, []);
}
