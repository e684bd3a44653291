namespace ActorReplicas.Protocols.Tests;

/// <summary>
/// Histories in which the published rules alone would leave replicas with equal knowledge and different content.
/// </summary>
public sealed class HardCaseTests
{
    private static readonly ConflictPolicy Absorbing = new(Resolver: null, AbsorbsIdentical: true);

    [Theory]
    [MemberData(nameof(Bench.Protocols), MemberType = typeof(Bench))]
    public void A_sibling_that_was_absorbed_elsewhere_is_dropped(string protocol)
    {
        var bench = new Bench(Bench.Named(protocol), 3, Absorbing);
        bench.Put(0, "x", "A");
        bench.Put(1, "x", "A");
        bench.Pull(2, 0);
        bench.Pull(2, 1);
        bench.Put(0, "x", "B");
        bench.Pull(1, 0);
        bench.Pull(2, 0);
        Assert.Equal(("\"B\" \"A\"", "\"B\""), (bench.Values(1, "x"), bench.Values(2, "x")));

        bench.Pull(1, 2);

        Assert.Equal("\"B\"", bench.Values(1, "x"));
    }

    [Theory]
    [MemberData(nameof(Bench.Protocols), MemberType = typeof(Bench))]
    public void A_value_that_returns_does_not_close_a_cycle_of_absorptions(string protocol)
    {
        var bench = new Bench(Bench.Named(protocol), 5, Absorbing);
        bench.Put(0, "x", "A");
        bench.Put(1, "x", "A");
        bench.Pull(3, 0);
        bench.Pull(3, 1);
        bench.Pull(2, 0);
        bench.Put(2, "x", "B");
        bench.Pull(3, 2);
        bench.Put(2, "x", "A");
        bench.Pull(1, 2);

        bench.Pull(3, 1);
        bench.Pull(1, 3);

        Assert.Equal(("\"A\"", "\"A\""), (bench.Values(1, "x"), bench.Values(3, "x")));
    }

    [Fact]
    public void The_two_answers_to_a_repeated_init_are_counted_apart()
    {
        var bench = new Bench(Bench.Named("winfs"), 2, Absorbing);
        bench.Put(0, "x", 1);
        var (session, init) = bench.Open(1);
        var first = bench.Deliver(0, session, init);
        bench.Put(0, "x", 2);
        var second = bench.Deliver(0, session, init);

        bench.Deliver(1, session, first[0]);
        bench.Deliver(1, session, second[1]);
        bench.Pull(1, 0);

        Assert.Equal("2", bench.Values(1, "x"));
    }
}
