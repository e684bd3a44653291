using ActorReplicas.Bayou.Sync;
using ActorReplicas.Protocols;

namespace ActorReplicas.Bayou.Tests;

public sealed class AntiEntropyTests : IDisposable
{
    private const string All = "SELECT n FROM t";

    private readonly Cluster _cluster = new(3, "CREATE TABLE t (n INTEGER)");

    private Server Primary => _cluster[0];
    private Server Alice => _cluster[1];
    private Server Bob => _cluster[2];

    public void Dispose() => _cluster.Dispose();

    [Fact]
    public void A_batch_rolls_back_once_and_only_to_the_insertion_point()
    {
        foreach (var time in new[] { 1, 4, 5 })
            Alice.Write($"INSERT INTO t VALUES ({time})", time);
        Bob.Write("INSERT INTO t VALUES (2)", 2);
        Bob.Write("INSERT INTO t VALUES (3)", 3);

        _cluster.Pull(1, from: 2);

        Assert.Equal([new RolledBack(2)], Alice.Facts.OfType<RolledBack>());
        Assert.Equal("[[1],[2],[3],[4],[5]]", Alice.Rows(All));
    }

    [Fact]
    public void A_commit_travels_as_a_notice_and_in_the_tentative_order_undoes_nothing()
    {
        var id = ((WriteAccepted)Alice.Write("INSERT INTO t VALUES (1)")).Write.Id;
        _cluster.Pull(0, from: 1);
        Assert.False(Alice.Replica.IsStable(id));

        Assert.IsType<CommitNotice>(_cluster.Pull(1, from: 0)[0]);

        Assert.True(Alice.Replica.IsStable(id));
        Assert.Empty(Alice.Facts.OfType<RolledBack>());
    }

    [Fact]
    public void Writes_after_a_gap_are_not_taken()
    {
        foreach (var n in new[] { 1, 2, 3 })
            Alice.Write($"INSERT INTO t VALUES ({n})");

        _cluster.Pull(2, from: 1, sent => sent.Where((_, index) => index != 1));

        Assert.Equal("[[1]]", Bob.Rows(All));
    }

    [Fact]
    public void Two_answers_to_a_repeated_init_are_not_spliced()
    {
        Alice.Write("INSERT INTO t VALUES (2)", 2);
        Alice.Write("INSERT INTO t VALUES (3)", 3);
        var session = _cluster.NewSession();
        var init = Bob.Begin(session);
        var first = Alice.Receive(session, init);
        Primary.Write("INSERT INTO t VALUES (1)", 1);
        _cluster.Pull(1, from: 0);
        var second = Alice.Receive(session, init);

        Bob.Receive(session, [second[0], first[1]]);

        Assert.Equal("[[1]]", Bob.Rows(All));
    }

    [Fact]
    public void A_slow_clock_still_orders_a_write_after_those_it_saw()
    {
        Alice.Write("INSERT INTO t VALUES (1)", 100);
        _cluster.Pull(2, from: 1);
        Bob.Write("UPDATE t SET n = n + 1", -100);
        _cluster.Pull(1, from: 2);

        Assert.Equal("[[2]]", Alice.Rows(All));
    }

    [Fact]
    public void A_query_of_both_views_tags_each_row()
    {
        Primary.Write("INSERT INTO t VALUES (1), (1), (2)");
        _cluster.Pull(1, from: 0);
        Alice.Write("UPDATE t SET n = 3 WHERE rowid = 2");

        var answer = (ReadAnswered)Alice.Do(new Read(new(All), View.Both))[0];

        Assert.Equal(
            [(1, View.Both), (3, View.Full), (2, View.Both), (1, View.Committed)],
            answer.Rows.Select(row => ((long)row.Values[0], row.Views)));
    }

    [Fact]
    public void An_invariant_is_checked_in_the_committed_view_too()
    {
        var alone = new Statement("SELECT n FROM t WHERE n = 2 AND (SELECT count(*) FROM t) = 1");
        using var cluster =
            new Cluster(new DataCollection(new(["CREATE TABLE t (n)"])) { Invariants = [("two is never alone", alone)] }, 2);
        cluster[1].Write("INSERT INTO t VALUES (1)");
        cluster[0].Write("INSERT INTO t VALUES (2)");

        cluster.Pull(1, from: 0);

        Assert.Equal(
            [new InvariantBroken("two is never alone", View.Committed, "the row (n = 2)")],
            cluster[1].Facts.OfType<InvariantBroken>());
    }

    [Fact]
    public void Truncation_leaves_one_row_for_the_checkpoint_and_one_for_each_tentative_write()
    {
        Primary.Write("INSERT INTO t VALUES (1)");
        Primary.Write("INSERT INTO t VALUES (2)");
        _cluster.Pull(1, from: 0);
        Alice.Write("INSERT INTO t VALUES (3)", 1);

        Alice.Do(new Truncate());

        Assert.Equal(["checkpoint", "write/1/1000000"], Alice.Disk.Keys.Order());
        Assert.Equal(
            [MessageKind.Data, MessageKind.Data, MessageKind.Complete], _cluster.Pull(2, from: 1).Select(sent => sent.Kind));
        Assert.Equal("[[1],[2]]", Bob.Rows(All, View.Committed));
    }

    [Fact]
    public void A_primary_restored_under_a_new_identity_gives_no_number_again()
    {
        var backup = new Dictionary<string, string>(Primary.Disk);
        Primary.Write("INSERT INTO t VALUES (1)");
        _cluster.Pull(1, from: 0);
        (Primary.Disk, Primary.Site) = (backup, 3);
        Primary.Restart();

        Primary.Write("INSERT INTO t VALUES (2)");
        _cluster.Settle();

        Assert.All(_cluster.Servers, server =>
            Assert.Equal(("[[1]]", "[[1],[2]]"), (server.Rows(All, View.Committed), server.Rows(All))));
    }

    [Theory]
    [InlineData(Guarantees.ReadYourWrites, true, false)]
    [InlineData(Guarantees.MonotonicReads, false, false)]
    [InlineData(Guarantees.WritesFollowReads, false, true)]
    [InlineData(Guarantees.MonotonicWrites, true, true)]
    internal void A_replica_that_is_behind_refuses_only_the_guarantee_at_stake(
        Guarantees guarantee, bool firstWrites, bool thenWrites)
    {
        Command Operation(bool writes, Client client) =>
            writes ? new Submit(new([]), client) : new Read(new(All), View.Full, client);
        Alice.Write("INSERT INTO t VALUES (1)");
        var first = Alice.Do(Operation(firstWrites, new("carol", guarantee)))[0];
        var client = (first as WriteAccepted)?.Client ?? ((ReadAnswered)first).Client;

        Assert.Contains(Client.Describe(guarantee), Assert.IsType<Refused>(Bob.Do(Operation(thenWrites, client))[0]).Reason);
        Assert.IsNotType<Refused>(Bob.Do(Operation(thenWrites, client with { Guarantees = Guarantees.All & ~guarantee }))[0]);
        _cluster.Pull(2, from: 1);
        Assert.IsNotType<Refused>(Bob.Do(Operation(thenWrites, client))[0]);
    }
}
