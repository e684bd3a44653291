using ActorReplicas.Stepping;
using Akka.Actor;
using Akka.Configuration;
using Akka.TestKit;
#if XUNIT3
using Xunit;
using AkkaTestKit = Akka.TestKit.Xunit.TestKit;
#else
using Xunit.Abstractions;
using AkkaTestKit = Akka.TestKit.Xunit2.TestKit;
#endif

namespace ActorReplicas.TestKit;

/// <summary>
/// Akka's test kit with a system that can host simulations. <c>ExpectMsg</c> and its like step the test's simulations while they
/// wait, also on probes. When a test ends, the seeds and last steps of its simulations and clusters go to its output, which xunit
/// shows if it failed.
/// </summary>
public abstract class SteppingTestKit : AkkaTestKit
{
    private readonly List<(IDisposable Resource, Func<string> Transcript)> _started = [];

    /// <summary>Starts the test's actor system.</summary>
    /// <param name="output">The test's output.</param>
    /// <param name="config">More Akka settings.</param>
    protected SteppingTestKit(ITestOutputHelper? output = null, Config? config = null)
        : base(Simulation.Config.WithFallback(config ?? Config.Empty), null, output) =>
        SteppingQueue.Install(this, Simulations);

    /// <inheritdoc/>
    public override TestProbe CreateTestProbe(ActorSystem system, string? name = null)
    {
        var probe = base.CreateTestProbe(system, name);
        SteppingQueue.Install(probe, Simulations);
        return probe;
    }

    /// <summary>Steps the simulation until the probe has a message, and then expects that message as Akka does.</summary>
    protected static T ExpectMsg<T>(Simulation simulation, TestKitBase probe)
    {
        simulation.RunUntil(() => probe.HasMessages);
        return probe.ExpectMsg<T>();
    }

    /// <summary>Steps the cluster until the probe has a message, and then expects that message as Akka does.</summary>
    protected static T ExpectMsg<T>(TestCluster cluster, TestKitBase probe)
    {
        cluster.RunUntil(() => probe.HasMessages);
        return probe.ExpectMsg<T>();
    }

    /// <summary>Starts a simulation for your own actors, which lasts as long as the test.</summary>
    /// <param name="seed">With a seed, messages interleave at random.</param>
    protected Simulation StartSimulation(long? seed = null)
    {
        var simulation = new Simulation(Sys, seed);
        _started.Add((simulation,
            () => $"{(seed is null ? "No seed" : $"Seed {seed}")}. Last steps:\n{simulation.Transcript}"));
        return simulation;
    }

    /// <summary>Starts a cluster, which lasts as long as the test.</summary>
    protected TestCluster StartCluster(ClusterSetup setup)
    {
        var cluster = setup.Start();
        _started.Add((cluster, () => cluster.Transcript));
        return cluster;
    }

    /// <inheritdoc/>
    protected override void AfterAll()
    {
        foreach (var (resource, transcript) in _started)
        {
            Output?.WriteLine(transcript());
            resource.Dispose();
        }

        _started.Clear();
        base.AfterAll();
    }

    // The newest may have been made by a search, and not by this class.
    private IEnumerable<Simulation> Simulations() =>
        _started.Select(started => started.Resource).Append(Simulation.OfThisTest).OfType<Simulation>().Distinct();
}
