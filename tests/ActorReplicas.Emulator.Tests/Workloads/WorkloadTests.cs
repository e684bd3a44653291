using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Tests.Workloads;

public sealed class WorkloadTests
{
    [Fact]
    public void Events_split_by_the_ratio()
    {
        var metrics = Emulate.Passing("workload { kind = events, events = 8000, ratio = 3 }").Metrics;

        Assert.Equal(8000, metrics["updates"] + metrics["syncs"]);
        Assert.Equal(6000, metrics["updates"], 150.0);
    }

    [Fact]
    public void Locality_gives_the_first_replicas_their_share()
    {
        var updates = Events("replicas = 20, workload { kind = events, events = 4000, ratio = 100, locality { updates = 90%, "
            + "replicas = 10% } }", TraceKind.Update);

        Assert.Equal(0.9, updates.Average(update => update.Replica < 2 ? 1.0 : 0), 0.02);
    }

    [Fact]
    public void Timed_rates_are_for_each_replica_and_phases_repeat()
    {
        var updates = Events("""
            replicas = 10
            workload { kind = timed, duration = 10d, phases = [{ duration = 8h, updates-per-hour = 3 }, { duration = 16h, updates-per-hour = 0 }] }
            """, TraceKind.Update);

        Assert.Equal(10 * 10 * 8 * 3, updates.Count, 150.0);
        Assert.All(updates, update => Assert.InRange(update.Time.Hours, 0, 7));
    }

    [Fact]
    public void A_sync_interval_makes_every_replica_sync_that_often() =>
        Assert.Equal(5 * 24,
            Emulate.Passing("replicas = 5, workload { kind = timed, duration = 1d, sync-interval = 1h }").Metrics["syncs"]);

    [Fact]
    public void Syncing_rarely_lowers_conflicts_at_the_price_of_staleness()
    {
        var points = Emulate.All(
            "conflicts.identical = resolve, replicas = 4, workload { kind = timed, duration = 500h }, "
                + "sweep.workload.syncs-per-hour = [1, 0.05]").Points;

        Assert.True(points[1].Metrics["conflicts"].Mean < points[0].Metrics["conflicts"].Mean / 3);
        Assert.True(points[1].Metrics["staleness"].Mean > points[0].Metrics["staleness"].Mean);
    }

    [Fact]
    public void Knowledge_sends_and_stores_less_than_a_vector_for_each_item()
    {
        var points = Emulate.All(
            "workload { kind = rounds, rounds = 100, updates-per-round = 10, items = 200 }, sweep.protocol = [winfs, "
                + "version-vector]").Points;

        Assert.True(points[0].Metrics["metadata-sent"].Mean * 10 < points[1].Metrics["metadata-sent"].Mean);
        Assert.True(points[0].Metrics["metadata-stored"].Mean * 2 < points[1].Metrics["metadata-stored"].Mean);
    }

    private static List<TraceEvent> Events(string scenario, TraceKind kind)
    {
        var trace = new TraceList();
        Emulate.Passing(scenario, options: new() { Trace = trace });
        return trace.Events.FindAll(traced => traced.Kind == kind);
    }
}
