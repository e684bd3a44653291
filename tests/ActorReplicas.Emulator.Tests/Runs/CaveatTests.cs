using ActorReplicas.DataFiles;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Workloads;
using ActorReplicas.Protocols;
using ActorReplicas.Search.Explore;

namespace ActorReplicas.Emulator.Tests.Runs;

public sealed class CaveatTests
{
    private const string Put = "{ do = put, replica = r2, key = k, value = 1 }";

    [Theory]
    [InlineData($"replicas = 3, topology = star, script = [{{ do = retire, replica = r1 }}, {Put}]", "was disconnected")]
    [InlineData("workload { kind = timed, syncs-per-hour = 0 }", "No update converged")]
    [InlineData($"script = [{Put}, {{ do = settle }}, {Put}]", "50% of the updates had not converged")]
    [InlineData($"script = [{Put}, {{ do = wipe, replica = r2 }}]", "No check counts them as lost")]
    [InlineData("script = [{ do = settle }]", "Nothing was written")]
    [InlineData("replicas = 1, workload.kind = rounds", "one replica")]
    public void A_pass_says_what_it_leaves_out(string text, string note)
    {
        var result = Emulate.All(text);

        Assert.True(result.Passed);
        Assert.Contains(result.Points[0].Notes, said => said.Contains(note));
    }

    [Fact]
    public void A_run_that_leaves_nothing_out_has_no_note() =>
        Assert.Empty(Emulate.All("workload.kind = rounds").Points[0].Notes);

    [Fact]
    public void Explore_tells_of_a_resolver_that_fails()
    {
        var file = Emulate.File("replicas = 2, conflicts.resolution.script = \"return valeus\"");

        var result = new Explorer(file, new SearchBounds(10_000, MaxLosses: 0), jobs: 1).Run();

        Assert.Contains(result.Notes, note => note.Contains("valeus is not defined"));
    }

    [Theory]
    [InlineData(15, 0)]
    [InlineData(25, 1)]
    public void A_contact_that_ends_cuts_its_sessions(int seconds, int converged)
    {
        var scenario =
            Emulate.File(
                $"replicas = 2, network.latency = 10s, script = [{Put}], workload "
                    + $"{{ kind = timed, updates-per-hour = 0, syncs-per-hour = 0 }}").First;
        var meetings = Enumerable.Range(0, 8)
            .Select(hour => new Contact(0, 1, TimeSpan.FromHours(hour), TimeSpan.FromHours(hour, seconds: seconds)));

        var metrics = Emulation.Run(
            scenario with { Workload = (TimedWorkload)scenario.Workload with { Contacts = [.. meetings] } }, 1).Metrics;

        Assert.Equal(1 - converged, metrics["unconverged-updates"]);
    }
}
