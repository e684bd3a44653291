using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Protocols;
using ActorReplicas.Scenarios;

namespace ActorReplicas.Emulator.Tests.Deployments;

public sealed class GroupTests
{
    private const string Fleet = "replicas = [{ name = hub, count = 2 }, { name = van, count = 5 }, office]";

    [Theory]
    [InlineData("[hub, hub]", "hub-1 hub-2")]
    [InlineData("[office, hub]", "hub-1 office,hub-2 office")]
    [InlineData("{ between = [van, hub], each = 1 }", "hub-1 van-1,hub-1 van-3,hub-1 van-5,hub-2 van-2,hub-2 van-4")]
    [InlineData("{ between = [hub, van], each = 2 }", "hub-1 van-1,hub-1 van-2,hub-2 van-3,hub-2 van-4")]
    [InlineData("{ between = [van, van], each = 1 }", "van-1 van-2,van-1 van-5,van-2 van-3,van-3 van-4,van-4 van-5")]
    public void A_link_between_groups_stands_for_their_members(string link, string pairs)
    {
        var scenario = Emulate.File($"{Fleet}, topology.links = [{link}]").First;

        Assert.Equal(pairs.Split(','),
            scenario.Topology.Links.Select(ends => $"{scenario.Roster[ends.First]} {scenario.Roster[ends.Second]}"));
    }

    [Theory]
    [InlineData("topology.links = [{ between = [vans, hub] }]", "not a replica or a group", "Did you mean van?")]
    [InlineData(
        "topology.links = [[hub, van], { between = [van-2, hub-1] }]", "gives the link between hub-1 and van-2 twice", "line 1")]
    [InlineData("topology.links = [{ between = [van, hub], each = 3 }]", "each", "from 1 to 2")]
    [InlineData("topology.links = [{ between = [van, hub], bandwidth = 256 }]", "with its unit", "256 kbit/s")]
    [InlineData("topology.links = [{ between = [van, hub], lateny = 1s }]", "lateny", "latency")]
    [InlineData("script = [{ do = crash, replica = van }]", "takes one replica", "van-1")]
    [InlineData("replicas = [{ name = van, count = 2 }, van-2]", "repeats the name", "van-2")]
    [InlineData("replicas = [{ name = van, updates-per-hour = 2 }]", "updates-per-hour", "kind = timed")]
    [InlineData("replicas = [{ name = a, updates-per-hour = 2 }, b], workload { kind = timed, writers = [b] }", "leaves out a",
        "writers")]
    [InlineData("workload { kind = timed, items = unlimited, zipf = 1 }", "zipf", "workload.items")]
    [InlineData("workload { kind = timed, item-size = 2 kb }", "item-size", "2 kB")]
    [InlineData("expect.bytes-sent.max = 1h", "bytes-sent.max", "a size")]
    [InlineData("choose.where.delay-p95.max = 1h", "choose", "least or most")]
    public void A_mistake_is_told_with_its_fix(string text, string cause, string fix)
    {
        var told = Emulate.Mistakes($"{Fleet}, {text}");

        Assert.Contains("test.conf:1:", told, StringComparison.Ordinal);
        Assert.Contains(cause, told, StringComparison.Ordinal);
        Assert.Contains(fix, told, StringComparison.Ordinal);
    }

    [Fact]
    public void A_groups_rates_replace_the_workloads_even_in_its_phases()
    {
        var updates = Events("""
            replicas = [{ name = idle, updates-per-hour = 0 }, { name = busy, count = 2, updates-per-hour = 30 }, usual]
            workload { kind = timed, duration = 2d, phases = [{ duration = 1h, updates-per-hour = 40 }, { duration = 3h, updates-per-hour = 0 }] }
            """).Where(traced => traced.Kind == TraceKind.Update).CountBy(traced => traced.Replica.Value).ToDictionary();

        Assert.DoesNotContain(0, updates);
        Assert.Equal(2 * 30 * 48, updates[1] + updates[2], 150.0);
        Assert.Equal(10 * 48, updates[3], 60.0);
    }

    [Fact]
    public void A_group_crashes_only_as_it_says()
    {
        var crashes = Events("""
            replicas = [{ name = solid, crashes = 0% }, { name = frail, count = 2, crashes { every = 1h, duration = 1 min } }, usual]
            faults.crashes { every = 1h, duration = 1 min }
            workload { kind = timed, duration = 10d, updates-per-hour = 0.1, syncs-per-hour = 0.1 }
            """).Where(traced => traced.Kind == TraceKind.Down).CountBy(traced => traced.Replica.Value).ToDictionary();

        Assert.DoesNotContain(0, crashes);
        Assert.Equal(2 * 240, crashes[1] + crashes[2], 60.0);
        Assert.Equal(240 / 4, crashes[3], 25.0);
    }

    [Fact]
    public void A_links_loss_replaces_the_scenarios()
    {
        var losers = Events("""
            topology.links = [{ between = [a, b], message-loss = 0% }, [b, c], { between = [b, d], message-loss = 100% }]
            faults.message-loss = 50%, workload { kind = timed, duration = 2d }
            """).Where(traced => traced.Message is not null)
            .GroupBy(traced => traced.Replica + traced.Peer - 1, traced => traced.Kind == TraceKind.Lose ? 1.0 : 0)
            .ToDictionary(link => link.Key.Value, link => link.Average());

        Assert.Equal(0, losers[0]);
        Assert.Equal(0.5, losers[2], 0.1);
        Assert.Equal(1, losers[3]);
    }

    [Fact]
    public void The_groups_figures_add_up_to_the_whole()
    {
        var point = Emulate.All($"{Fleet}, workload {{ kind = timed, duration = 2d, items = 3 }}").Points[0];

        Assert.Equal(["hub", "van", "office"], point.Groups.Select(entry => entry.Group.Name));
        Assert.Equal(point.Metrics["conflicts"].Mean, point.Groups.Sum(entry => entry.Metrics["conflicts"].Mean));
        Assert.Equal(point.Metrics["bytes-sent"].Mean, point.Groups.Sum(entry => entry.Metrics["bytes-sent"].Mean));
        Assert.Equal(point.Metrics["bytes-sent"].Mean, point.Groups.Sum(entry => entry.Metrics["bytes-received"].Mean));
    }

    [Fact]
    public void Updates_go_to_own_items_by_their_share_and_to_shared_ones_by_rank()
    {
        var updates = Events("""
            replicas = [a, b], workload { kind = events, events = 6000, ratio = 100, items = 3, zipf = 1, own { items = 4, share = 45% } }
            """).Where(traced => traced.Kind == TraceKind.Update).ToList();
        double Share(Func<TraceEvent, bool> isOne) => (double)updates.Count(isOne) / updates.Count;

        Assert.Equal(
            0.45, Share(update => update.Item.StartsWith($"{"ab"[update.Replica.Value]}/", StringComparison.Ordinal)), 0.02);
        Assert.Equal(0.55 * 6 / 11, Share(update => update.Item == "item-1"), 0.02);
        Assert.Equal(0.55 * 2 / 11, Share(update => update.Item == "item-3"), 0.02);
    }

    [Fact]
    public void The_longest_unseen_partner_comes_round_in_turn()
    {
        var partners = Events("""
            replicas = [{ name = hub, sync-interval = 1h }, { name = edge, count = 4, syncs-per-hour = 0 }], topology = star
            workload { kind = timed, duration = 12h, partner = longest-unseen }
            """).Where(traced => traced is { Message: MessageKind.Init, Peer: 0 }).Select(traced => traced.Replica).Take(12).ToList();

        Assert.Equal([1, 2, 3, 4], partners[..4].Order());
        Assert.Equal(partners[..8], partners[4..]);
    }

    [Fact]
    public void A_log_of_updates_is_replayed_in_place_of_the_rates()
    {
        var log = Path.GetTempFileName();
        File.WriteAllText(log, "time,replica,key\n7200,b,door\n60,a,window\n");

        var updates = Events($$"""replicas = [a, b], workload { kind = timed, updates = "{{log.Replace('\\', '/')}}" }""")
            .Where(traced => traced.Kind == TraceKind.Update)
            .Select(traced => (traced.Time.TotalSeconds, traced.Replica, traced.Item));
        File.Delete(log);

        Assert.Equal([(60, 0, "window"), (7200, 1, "door")], updates);
    }

    [Theory]
    [InlineData("least = bytes-sent, where.delay-p95.max = 2h", "1h")]
    [InlineData("least = bytes-sent", "8h")]
    [InlineData("most = syncs, where.bytes-sent.max = 1 GB", "5 min")]
    [InlineData("least = bytes-sent, where.delay-p95.max = 1s", null)]
    public void The_best_point_within_the_budget_is_chosen(string choice, string interval)
    {
        var result = Emulate.All($$"""
            replicas = 2, runs = 3, workload { kind = timed, duration = 5d, items = unlimited }
            sweep.workload.sync-interval = [5 min, 1h, 8h]
            choose { {{choice}} }
            """);

        Assert.Equal(interval, (string)result.Decision.Chosen?.Parameters["workload.sync-interval"]);
        Assert.Equal(interval is not null, result.Passed);
    }

    [Fact]
    public void A_point_whose_mean_meets_the_budget_but_not_its_interval_is_not_chosen()
    {
        const string Noisy = "replicas = 2, runs = 3, workload { kind = timed, duration = 2d }";
        var updates = Emulate.All(Noisy).Points[0].Metrics["updates"];
        Decision Within(double most) =>
            Emulate.All(FormattableString.Invariant($"{Noisy}, choose {{ least = syncs, where.updates.max = {most} }}")).Decision;

        Assert.True(Within(updates.Mean - 1) is { Chosen: null, Uncertain: 0 });
        Assert.True(Within((updates.Mean + updates.High.Value) / 2) is { Chosen: null, Uncertain: 1 });
        Assert.NotNull(Within(updates.High.Value + 1).Chosen);
    }

    private static List<TraceEvent> Events(string text)
    {
        var trace = new TraceList();
        Emulate.Passing(text, options: new RunOptions { Trace = trace });
        return [.. trace.Events.TakeWhile(traced => traced.Kind != TraceKind.Settle)];
    }
}
