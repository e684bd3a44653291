using ActorReplicas.Emulator.Settings;
using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Tests.Deployments;

public sealed class BandwidthTests : IDisposable
{
    private const string FourValues = """
        vars.put { do = put, replica = a, value = 1, size = 50 kB }
        vars.puts = [${vars.put} { key = w }, ${vars.put} { key = x }, ${vars.put} { key = y }, ${vars.put} { key = z }]
        network.bandwidth = 10 kB/s
        """;

    private readonly string _contacts = Path.GetTempFileName();

    public void Dispose() => File.Delete(_contacts);

    [Theory]
    [InlineData(1_000, 0, 1_000)]
    [InlineData(250_000, 300, 32_000)]
    [InlineData(7, 2_000, 50)]
    public void A_pull_takes_its_bytes_over_the_bandwidth_and_two_latencies(int size, int latency, int bytesPerSecond)
    {
        var metrics = Emulate.Passing($$"""
            replicas = [a, b], network { latency = {{latency}}ms, bandwidth = {{bytesPerSecond}} B/s }
            script = [{ do = put, replica = a, key = k, value = 1, size = {{size}} }, { do = pull, replica = b, from = a }]
            """).Metrics;

        // An init with no knowledge, then the value with its version. The complete that follows has one pair too.
        double untilValue = Sizes.Header + size + Sizes.Header + Sizes.MetadataPair;
        Assert.Equal(1 + (untilValue / bytesPerSecond) + (2 * latency / 1000.0), metrics["delay-p50"], 1e-5);
        Assert.Equal(untilValue + Sizes.Header + Sizes.MetadataPair, metrics["bytes-sent"]);
        Assert.Equal(size, metrics["data-bytes"]);
        Assert.Equal(size + (2 * Sizes.MetadataPair), metrics["stored-bytes"]);
    }

    [Theory]
    [InlineData("b", "a", 5)]
    [InlineData("a", "b", 10)]
    public void Only_messages_in_one_direction_wait_for_each_other(string secondWriter, string secondPuller, double seconds)
    {
        var metrics = Emulate.Passing($$"""
            replicas = [a, b], network.bandwidth = 10 kB/s
            script = [
              { do = put, time = 10s, replica = a, key = x, value = 1, size = 50 kB }
              { do = put, time = 10s, replica = {{secondWriter}}, key = y, value = 1, size = 50 kB }
              { do = pull, time = 10s, replica = b, from = a }
              { do = pull, time = 10s, replica = {{secondPuller}}, from = {{secondWriter}} }
            ]
            """).Metrics;

        Assert.Equal(seconds, metrics["delay-p99"], 0.1);
    }

    [Theory]
    [InlineData("winfs")]
    [InlineData("version-vector")]
    [InlineData("bayou")]
    public void A_transfer_cut_by_the_end_of_a_contact_goes_on_from_what_arrived(string protocol)
    {
        File.WriteAllText(_contacts, "0 CONN a b up\n12 CONN a b down\n100 CONN a b up\n112 CONN a b down\n");

        var metrics = Emulate.Passing($$"""
            {{FourValues}}
            protocol = {{protocol}}, script = ${vars.puts}
            workload { kind = timed, contacts = "{{_contacts.Replace('\\', '/')}}", duration = 1h, updates-per-hour = 0 }
            """).Metrics;

        // The first contact carries two values and begins a third, and the second carries the last two.
        Assert.Equal(0, metrics["unconverged-updates"]);
        Assert.Equal(5 * 50_000, metrics["data-bytes"]);
    }

    [Fact]
    public void A_moment_offline_ends_a_transfer()
    {
        var metrics = Emulate.Passing($$"""
            {{FourValues}}
            replicas = [a, b]
            script = ${vars.puts} [
              { do = pull, time = 10s, replica = b, from = a }
              { do = offline, time = 16s, replica = b }, { do = online, time = 17s, replica = b }
            ]
            """).Metrics;

        Assert.Equal(3, metrics["unconverged-updates"]);
        Assert.Equal(2 * 50_000, metrics["data-bytes"]);
    }

    [Fact]
    public void A_transfer_survives_only_if_no_outage_begins_in_it()
    {
        var point = Emulate.All("""
            replicas = [a, { name = b, availability = 99%, outage = 1s }], network.bandwidth = 1 kB/s, runs = 600
            script = [{ do = put, replica = a, key = k, value = 1, size = 99 kB }, { do = pull, replica = b, from = a }]
            """).Points[0];

        // It must be up at the start, and its spells up last 99 s on average, as long as the transfer.
        Assert.Equal(1 - (0.99 / Math.E), point.Metrics["unconverged-updates"].Mean, 0.05);
    }

    [Fact]
    public void A_sync_is_skipped_while_the_last_one_is_still_under_way()
    {
        var metrics = Emulate.Passing($$"""
            {{FourValues}}
            replicas = [a, b], script = ${vars.puts}
            workload { kind = timed, duration = 1 min, updates-per-hour = 0, sync-interval = 1s }
            """).Metrics;

        Assert.Equal(4 * 50_000, metrics["data-bytes"]);
    }

    [Theory]
    [InlineData("winfs")]
    [InlineData("version-vector")]
    [InlineData("bayou")]
    [InlineData("timestamp")]
    public void Slow_links_under_every_fault_break_no_check(string protocol)
    {
        var result = Emulate.All($$"""
            protocol = {{protocol}},  runs = 5, network { bandwidth = 8 kbit/s, latency { min = 1ms, max = 3s } }
            replicas = [{ name = hub }, { name = edge, count = 3, availability = 70%, outage = 1 min, crashes = 5% }]
            faults { message-loss = 5%, session-termination = 10%, duplication = 5%, reordering = 5%, offline = 10%, episode = 1 min }
            workload { kind = timed, duration = 1h, items = 5, item-size = 2 kB, updates-per-hour = 20, syncs-per-hour = 30 }
            """);

        Assert.Empty(result.Points[0].Violations);
        Assert.True(result.Points[0].Metrics["lost-messages"].Mean > 10);
    }

    [Theory]
    [InlineData("winfs")]
    [InlineData("version-vector")]
    [InlineData("bayou")]
    [InlineData("timestamp")]
    public void Every_protocol_counts_a_value_as_its_size(string protocol) => Assert.Equal(4 * 50_000, Emulate.Passing($$"""
        {{FourValues}}
        protocol = {{protocol}}, replicas = [a, b], script = ${vars.puts} [{ do = pull, replica = b, from = a }]
        """).Metrics["data-bytes"]);

    [Fact]
    public void A_value_without_a_size_counts_as_its_json()
    {
        var scripted = Emulate.Passing("""
            replicas = [a, b], script = [{ do = put, replica = a, key = k, value { n = "é" } }, { do = pull, replica = b, from = a }]
            """);
        var generated = Emulate.Passing("replicas = 2, workload { kind = rounds, rounds = 1, writers = [r1] }");

        Assert.Equal("""{"n":"é"}"""u8.Length, scripted.Metrics["data-bytes"]);
        Assert.Equal("""["edit 1 of site 0"]""".Length, generated.Metrics["data-bytes"]);
    }
}
