using ActorReplicas.Stepping;
using Akka.Configuration;
using Akka.TestKit;
using Xunit.Abstractions;

namespace ActorReplicas.TestKit;

/// <summary>
/// Akka's test kit with a system that can host simulations. Probes and <c>ExpectMsg</c> work as usual, once the simulation or
/// cluster has been stepped far enough. When a test ends, their seeds and last steps go to its output, which xunit shows if it
/// failed.
/// </summary>
public abstract class SteppingTestKit : Akka.TestKit.Xunit2.TestKit
{
    private readonly List<(IDisposable Resource, Func<string> Transcript)> _started = [];

    /// <summary>Starts the test's actor system.</summary>
    /// <param name="output">The test's output.</param>
    /// <param name="config">More Akka settings.</param>
    protected SteppingTestKit(ITestOutputHelper? output = null, Config? config = null)
        : base(Simulation.Config.WithFallback(config ?? Config.Empty), null, output)
    {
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
            () => $"{(seed is null ? "No seed" : $"Seed {seed}")}. Last steps:\n  {string.Join("\n  ", simulation.LastSteps)}"));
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
}
