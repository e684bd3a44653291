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
        Gen.Select(Gen.Int[0, 20], Gen.Int[1, 40], Gen.Int[0, 9], FiledAs).Array[1, 900].Check(50, versions =>
    {
        var recent = new RecentVersions();

        foreach (var version in versions)
            recent.Add(version);

        Assert.All(versions.TakeLast(128).GroupBy(version => version.Id), id => Assert.Equal(id.Last(), recent.Find(id.Key)));
        Assert.Null(recent.Find(new VersionId(21, 1)));
    });

    [Fact]
    public void The_index_finds_just_what_a_partner_lacks_whatever_was_overwritten_or_came_late() =>
        Gen.Select(Gen.Int[0, 3], Gen.Int[0, 99], Gen.Int[0, 40], Gen.Int[0, 150]).Array[1, 1500].Check(40, moves =>
    {
        var items = new ItemCatalog();
        var table = new ItemTable();
        var known = Knowledge.Empty;
        foreach (var (site, item, chance, lag) in moves)
        {
            // One in five skips a counter, which a later move fills in.
            var id = new VersionId(site, chance < 8 ? known.Highest()[site] + 2 : known.Vector[site] + 1);
            known = known.With(id);
            table.Set(items[$"{item}"], new Copy(new(items[$"{item}"], id, Content.Deleted, TimeSpan.Zero, []), known));
            if (chance % 20 != 0)
                continue;

            var latest = new VersionId(site, known.Highest()[site]);
            var after = Math.Max(0, latest.Counter - lag);
            var theirs = Knowledge.Of(VersionVector.Of([new(site, after)])).With(new VersionId(site, after + 3));
            List<Filed> found = [];
            table.Index.Collect(after, latest, known, theirs, found);

            var lacking = table.Items.Select(key => table.Read(key)[0])
                .Where(version => version.Id.Site == site && !theirs.Contains(version.Id));
            Assert.Equal(
                lacking.OrderBy(version => version.Id.Counter),
                found.Select(filed => table.Find(filed).Version).Where(version => version is not null));
        }
    });

    [Fact]
    public void Explicit_predecessors_behave_as_a_dictionary() =>
        Gen.Select(Gen.Int[0, 9], Gen.Int[0, 70], Gen.Int[0, 20]).Array[1, 200].Check(200, moves =>
    {
        var sets = Enumerable.Range(1, 3).Select(counter => Knowledge.Of(VersionVector.Of([new(0, counter)]))).ToArray();
        var actual = new ExplicitPredecessors();
        var expected = new Dictionary<int, Knowledge>();
        foreach (var (move, item, choice) in moves)
        {
            var set = sets[Math.Max(0, choice - 18)];
            if (move == 0)
            {
                actual.Settle(set, covered: null, dropped: null);
                expected = expected.Where(entry => !set.Covers(entry.Value)).ToDictionary();
            }
            else if (expected.TryAdd(item, set))
            {
                actual.Add(item, set);
            }
            else if (move < 4)
            {
                actual.Remove(item);
                expected.Remove(item);
            }

            Assert.All(Enumerable.Range(0, 72), asked => Assert.Same(expected.GetValueOrDefault(asked), actual.Of(asked)));
        }
    });

    private static Filed FiledAs(int site, int counter, int item) => new(new VersionId(site, counter), item);

    private static ItemVersion Version(int site, int counter) =>
        new(Item, new VersionId(site, counter), Content.Deleted, TimeSpan.Zero, []);
}
