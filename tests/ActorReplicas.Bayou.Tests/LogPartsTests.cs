using ActorReplicas.Bayou.Tuples;
using CsCheck;

namespace ActorReplicas.Bayou.Tests;

/// <summary>The parts that are laid out for speed, against plain models.</summary>
public class LogPartsTests
{
    private static readonly Gen<WriteId[]> Ids =
        Gen.Select(Gen.Long[1, 9], Gen.Int[0, 5], (stamp, site) => new WriteId(stamp, site)).Array[0, 15];

    [Fact]
    public void A_vector_is_the_latest_write_of_each_site() => Gen.Select(Ids, Ids).Check(500, sample =>
    {
        var (left, right) = sample;

        Assert.Equal(
            left.Concat(right).GroupBy(id => id.Site, (_, ids) => ids.Max()).OrderBy(id => id.Site),
            Vector(left).Union(Vector(right)).Latest);
        Assert.Equal(right.All(id => Covers(left, id)), Vector(left).Covers(Vector(right)));
        Assert.All(right, id => Assert.Equal(Covers(left, id), Vector(left).Covers(id)));
    });

    [Fact]
    public void Tentative_writes_are_a_sorted_list() => Gen.Select(Ids, Ids, Ids).Check(500, sample =>
    {
        var (added, removed, known) = sample;
        var writes = new TentativeWrites();
        foreach (var id in added.Distinct().OrderByDescending(id => id.Site).ThenBy(id => id.Stamp))
            writes.Add(new(id, new([])));
        foreach (var id in removed)
            writes.Remove(id);

        var model = added.Except(removed).Order().ToList();
        Assert.Equal(model, writes.Select(write => write.Id));
        Assert.Equal(model.Where(id => !Covers(known, id)), writes.Beyond(Vector(known)).Select(write => write.Id));
        Assert.Equal(model.Where(id => Covers(known, id)), writes.Within(Vector(known)).Order());
    });

    [Fact]
    public void A_database_that_is_used_again_is_as_new()
    {
        var schema = new Schema([
            "CREATE TABLE a (id INTEGER PRIMARY KEY AUTOINCREMENT); CREATE TABLE b (id REFERENCES a); INSERT INTO a VALUES (5)",
            "CREATE TRIGGER copy AFTER INSERT ON a BEGIN INSERT INTO b VALUES (new.id); END",
        ]);

        foreach (var _ in Enumerable.Range(0, 3))
        {
            using var store = new TupleStore(schema);
            var undo = store.Apply([new("INSERT INTO a VALUES (NULL)")], SqlBudget.ForWrite());

            Assert.Equal("[[1,6]]", SqlValues.Describe(store.Query(new("SELECT rowid, id FROM b"), SqlBudget.ForRead()).Rows));
            Assert.Equal(2, undo.Changes.Length);
            Assert.Throws<WriteFailure>(() => store.Apply([new("INSERT INTO b VALUES (9)")], SqlBudget.ForWrite()));
        }
    }

    private static StampVector Vector(WriteId[] ids) => ids.Aggregate(StampVector.Empty, (vector, id) => vector.With(id));

    private static bool Covers(WriteId[] ids, WriteId id) => ids.Any(other => other.Site == id.Site && other.Stamp >= id.Stamp);
}
