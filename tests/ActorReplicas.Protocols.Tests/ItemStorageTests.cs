using System.Collections.Immutable;
using ActorReplicas.Protocols.WinFs;
using CsCheck;

namespace ActorReplicas.Protocols.Tests;

public sealed class ItemStorageTests
{
    private const int Slots = 3 * ItemSlots.PageLength;

    private static readonly ItemKey Item = new ItemCatalog()["x"];

    [Fact]
    public void Slots_behave_as_separate_arrays_though_replicas_share_their_pages() =>
        Gen.Select(Gen.Int[0, 2], Gen.Int[0, Slots - 1], Gen.Int[1, Slots], Gen.Int[0, 2]).Array[1, 12].Check(200, fills =>
    {
        ImmutableArray<ItemVersion>[] values = [default, Version(0, 1).Alone, Version(0, 2).Alone];
        var catalog = new ItemCatalog();
        var replicas = Enumerable.Range(0, 3)
            .Select(_ => (Actual: catalog.CreateSlots(), Expected: new ImmutableArray<ItemVersion>[Slots])).ToList();

        foreach (var (replica, start, length, value) in fills)
        {
            for (var index = start; index < start + length; index++)
                replicas[replica].Actual[index % Slots] = replicas[replica].Expected[index % Slots] = values[value];
        }

        foreach (var (actual, expected) in replicas)
        {
            var copied = Enumerable.Repeat(values[1], Slots - 1).ToArray();
            actual.CopyTo(copied);
            Assert.True(Enumerable.Range(0, Slots).Select(index => actual[index]).SequenceEqual(expected));
            Assert.True(copied.SequenceEqual(expected[..^1]));
            Assert.True(actual.Filled.SequenceEqual(expected.Where(slot => !slot.IsDefault)));
        }
    });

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

    [Fact]
    public void A_first_edit_equals_the_same_edit_read_back()
    {
        var edit = Content.Edited([], new VersionId(40, 7));
        Assert.Equal((false, 7), (edit.IsDeleted, edit.EditNumberSum));

        Assert.Equal(edit, Content.FromJson(edit.ToJson()));
    }

    private static ItemVersion Version(int site, int counter) =>
        new(Item, new VersionId(site, counter), Content.Deleted, TimeSpan.Zero, []);
}
