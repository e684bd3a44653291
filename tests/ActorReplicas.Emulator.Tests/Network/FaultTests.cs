using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Tests.Network;

public sealed class FaultTests
{
    private const string Busy = "replicas = 6, workload { kind = rounds, rounds = 400, updates-per-round = 3 }";

    [Fact]
    public void Each_message_is_lost_with_the_given_chance()
    {
        var metrics = Emulate.Passing($"{Busy}, faults.message-loss = 20%").Metrics;

        Assert.Equal(0.2, metrics["lost-messages"] / (metrics["data-messages"] + metrics["overhead-messages"]), 0.015);
    }

    [Theory]
    [InlineData("session", 0.09, 0.11)]
    [InlineData("message", 0.25, 0.45)]
    public void A_terminated_session_loses_everything_from_one_message_on(string per, double least, double most)
    {
        var sessions = Events($"{Busy}, faults {{ session-termination = 10%, termination-per = {per} }}")
            .Where(traced => traced.Session is not null).GroupBy(traced => traced.Session).ToList();

        var cut = sessions.Where(session => session.Any(traced => traced.Kind != TraceKind.Deliver)).ToList();
        Assert.InRange((double)cut.Count / sessions.Count, least, most);
        Assert.All(cut, session =>
            Assert.DoesNotContain(session, traced => traced is { Kind: TraceKind.Deliver, Message: MessageKind.Complete }));
    }

    [Theory]
    [InlineData("")]
    [InlineData("outage = 20 min")]
    [InlineData("outage = 4")]
    public void A_sync_needs_both_sides_available(string outage)
    {
        var (whole, thinned) =
            (Emulate.Passing(Busy).Metrics, Emulate.Passing($"{Busy}, faults {{ availability = 80%, {outage} }}").Metrics);

        Assert.Equal(0.64, thinned["syncs"] / thinned["rounds"] / (whole["syncs"] / whole["rounds"]), 0.06);
    }

    [Fact]
    public void Longer_outages_slow_convergence_at_the_same_availability()
    {
        double Rounds(int outage) =>
            Emulate.Passing($"{Busy}, faults {{ availability = 80%, outage = {outage} }}").Metrics["convergence-rounds"];

        Assert.True(Rounds(20) > 2 * Rounds(1));
    }

    [Fact]
    public void Latency_lies_in_its_range_and_keeps_a_sessions_order()
    {
        var deliveries = Events(
            "workload { kind = timed, duration = 20s, updates-per-hour = 3600, syncs-per-hour = 3600, items = 9 }, "
                + "network.latency { min = 1s, max = 3s }")
            .Where(traced => traced.Kind == TraceKind.Deliver).ToList();

        Assert.All(deliveries, traced => Assert.InRange((traced.Time - traced.SentAt).Value.TotalSeconds, 1, 3));
        Assert.All(deliveries.GroupBy(traced => traced.Session),
            session => Assert.Equal(session.Select(traced => traced.Message).Order(), session.Select(traced => traced.Message)));
    }

    [Fact]
    public void Switching_a_fault_on_leaves_the_workload_as_it_was()
    {
        List<string> Updates(string faults) => [.. Events($"workload {{ kind = events, events = 300, items = 5 }}, {faults}")
            .Where(traced => traced.Kind == TraceKind.Update).Select(traced => $"{traced.Replica} {traced.Item}")];

        Assert.Equal(Updates(""),
            Updates(
                "faults { message-loss = 30%, availability = 70%, partitions = 50%, episode = 20s }, protocol = version-vector"));
    }

    [Theory]
    [InlineData("duplication = 20%", "message duplicated")]
    [InlineData("reordering = 20%", "message reordered")]
    [InlineData("partitions = 30%", "partition")]
    [InlineData("blocks = 80%", "one-way block")]
    [InlineData("offline = 30%", "replica offline")]
    [InlineData("crashes { every = 20s, duration = 5s }", "crash during a session")]
    [InlineData("restores = 50%", "restore")]
    [InlineData("purges.every = 5s", "full enumeration")]
    public void A_random_fault_strikes_and_the_checks_still_hold(string fault, string reached)
    {
        var result = Emulate.Passing($$"""
            replicas = 5, network.latency { min = 10ms, max = 2s }, faults { {{fault}}, episode = 20s, clock-skew = 1 min }
            workload { kind = timed, duration = 10 min, updates-per-hour = 300, syncs-per-hour = 300, items = 12, deletes = 30% }
            """);

        Assert.Contains(reached, result.Coverage.Keys);
    }

    [Fact]
    public void A_restore_under_the_same_identity_can_strike_at_random_too() => Assert.NotEmpty(
        Emulate.Once("replicas = 3, faults.restores { every = 100s, duration = 50s, identity = same }, workload { kind = "
            + "events, events = 2000, items = unlimited }").Violations);

    private static List<TraceEvent> Events(string scenario)
    {
        var trace = new TraceList();
        Emulate.Passing(scenario, options: new() { Trace = trace });
        return [.. trace.Events.TakeWhile(traced => traced.Kind != TraceKind.Settle)];
    }
}
