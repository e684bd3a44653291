using ActorReplicas.Emulator.Observing;
using CsCheck;

namespace ActorReplicas.Emulator.Tests.Deployments;

public sealed class DelayTests
{
    [Fact]
    public void Percentiles_are_those_of_the_sorted_delays_with_the_missing_ones_last() =>
        Gen.Select(Gen.Long[0, 1_000_000_000].Array[1, 5000], Gen.Int[0, 200]).Check(30, sample =>
        {
            var (microseconds, missing) = sample;
            var delays = new Delays { Expected = microseconds.Length + missing };
            Array.ForEach(microseconds, delay => delays.Add(TimeSpan.FromMicroseconds(delay)));
            var found = delays.Percentiles().ToDictionary();

            var sorted = microseconds.Order().ToList();
            foreach (var percent in new[] { 50, 95, 99 })
            {
                var rank = (int)Math.Ceiling(delays.Expected * percent / 100m);
                if (rank > sorted.Count)
                    Assert.DoesNotContain($"delay-p{percent}", found);
                else
                    Assert.Equal(sorted[rank - 1] / 1e6, found[$"delay-p{percent}"], sorted[rank - 1] / 1e9);
            }
        });

    [Theory]
    [InlineData("winfs")]
    [InlineData("bayou")]
    public void Syncing_at_an_interval_gives_even_delays_up_to_it(string protocol)
    {
        var metrics = Emulate.Passing($$"""
            protocol = {{protocol}}
            replicas = [{ name = writer, syncs-per-hour = 0 }, { name = reader, updates-per-hour = 0, sync-interval = 1000s }]
            workload { kind = timed, duration = 2d, items = 50, updates-per-hour = 40 }
            """).Metrics;

        Assert.Equal(500, metrics["delay-p50"], 30.0);
        Assert.Equal(950, metrics["delay-p95"], 15.0);
        Assert.Equal(metrics["delay-p95"], metrics["reader.delay-p95"]);
        Assert.DoesNotContain("writer.delay-p50", metrics);
    }

    [Fact]
    public void A_percentile_among_updates_that_never_arrived_is_left_out_with_a_note()
    {
        var point = Emulate.All("""
            replicas = [a, b, c], script = [{ do = put, replica = a, key = k, value = 1 }, { do = pull, replica = b, from = a }]
            """).Points[0];

        Assert.Equal(1, point.Metrics["delay-p50"].Mean);
        Assert.DoesNotContain("delay-p95", point.Metrics.Keys);
        Assert.Contains(point.Notes, note => note.StartsWith("delay-p95 and delay-p99 are left out", StringComparison.Ordinal));
    }

    [Fact]
    public void A_percentile_that_one_run_lacks_is_not_averaged_over_the_others()
    {
        var point = Emulate.All("""
            replicas = [a, b], faults.message-loss = 20%, runs = 20
            script = [{ do = put, replica = a, key = k, value = 1 }, { do = pull, replica = b, from = a }]
            """).Points[0];

        Assert.InRange(point.Metrics["unconverged-updates"].Mean, 0.05, 0.95);
        Assert.DoesNotContain("delay-p50", point.Metrics.Keys);
    }

    [Fact]
    public void A_wind_down_lets_the_last_updates_arrive_and_makes_no_more()
    {
        const string Day = "replicas = 4, workload { kind = timed, items = 50, updates-per-hour = 9, sync-interval = 2h }";

        var (cut, whole) = (Emulate.Passing(Day).Metrics, Emulate.Passing($"{Day}, workload.wind-down = 1d").Metrics);

        Assert.DoesNotContain("delay-p99", cut);
        Assert.Contains("delay-p99", whole);
        Assert.Equal((cut["updates"], cut["staleness"], 0), (whole["updates"], whole["staleness"], whole["unconverged-updates"]));
    }

    [Fact]
    public void Nothing_is_owed_to_a_replica_that_has_retired() => Assert.Equal(2, Emulate.Passing("""
        replicas = [a, b, c]
        script = [{ do = put, replica = a, key = k, value = 1 }, { do = retire, replica = c }, { do = pull, replica = b, from = a }]
        """).Metrics["delay-p99"]);
}
