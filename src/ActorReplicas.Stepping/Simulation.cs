using Akka.Actor;
using Akka.Configuration;

namespace ActorReplicas.Stepping;

/// <summary>
/// Runs ordinary Akka actors one message at a time, in virtual time, on the calling thread. Nothing happens between calls.
/// Any number of simulations can share one <see cref="ActorSystem"/>, each used by one thread at a time.
/// </summary>
public sealed class Simulation : IDisposable
{
    /// <summary>The most steps that a run takes unless told otherwise.</summary>
    public const int DefaultMaxSteps = 100_000;

    private readonly Stepper _stepper;
    private readonly Transcript _transcript = new();
    private bool _disposed;

    /// <summary>Starts an empty simulation at time zero.</summary>
    /// <param name="system">A system made with <see cref="Config"/>.</param>
    /// <param name="seed">
    /// With a seed, the next message is drawn at random, keeping the order of those from one sender to one recipient.
    /// Without, messages arrive in the order sent.
    /// </param>
    public Simulation(ActorSystem system, long? seed = null)
    {
        Seed = seed;
        _stepper = new Stepper(system, seed) { Delivering = _transcript.Add };
    }

    /// <summary>The settings that an actor system needs to host simulations. Actors outside a simulation run as usual.</summary>
    public static Config Config { get; } = ConfigurationFactory.ParseString($$"""
        akka.scheduler.implementation = "{{typeof(VirtualScheduler).AssemblyQualifiedName}}"
        akka.actor.default-dispatcher.type = "{{typeof(SteppingConfigurator).AssemblyQualifiedName}}"
        """);

    /// <summary>The seed of the interleaving, if it is random.</summary>
    public long? Seed { get; }

    /// <summary>Virtual time. It moves to the next timer only when no message is waiting.</summary>
    public TimeSpan Now => _stepper.Now;

    /// <summary>The last messages delivered, oldest first.</summary>
    public IReadOnlyList<Delivery> LastSteps => _transcript.Steps;

    /// <summary>Runs a test once for each seed from 1, and throws for the first that fails, naming it.</summary>
    public static void ForSeeds(ActorSystem system, int seeds, Action<Simulation> test)
    {
        for (var seed = 1; seed <= seeds; seed++)
        {
            using var simulation = new Simulation(system, seed);
            try
            {
                test(simulation);
            }
            catch (Exception failure) when (failure is not SimulationException)
            {
                throw simulation.Failure(failure.Message, failure);
            }
        }
    }

    /// <summary>Starts an actor in the simulation. Its children belong to the simulation too.</summary>
    public IActorRef ActorOf(Props props, string name) => Guarded(() => _stepper.ActorOf(props, name));

    /// <summary>Delivers one message or fires one timer. Returns false if there was neither.</summary>
    public bool Step()
    {
        var stepped = false;
        return Guarded(() => _stepper.RunWhile(() => !stepped && (stepped = true), TimeSpan.MaxValue));
    }

    /// <summary>Steps until the condition holds. Throws if the actors fall idle or reach the bound first.</summary>
    public void RunUntil(Func<bool> condition, int maxSteps = DefaultMaxSteps)
    {
        if (Run(() => !condition(), TimeSpan.MaxValue, maxSteps, "The condition did not come true"))
            return;
        var awaiting = Guarded(_stepper.DescribeAwaitingActors);
        throw Failure($"The condition never came true: no message or timer is left.{awaiting}");
    }

    /// <summary>Steps until no message or timer is left. Throws at the bound, as it must with a repeating timer.</summary>
    public void RunUntilIdle(int maxSteps = DefaultMaxSteps) =>
        Run(() => true, TimeSpan.MaxValue, maxSteps, "The actors did not fall idle");

    /// <summary>
    /// Moves virtual time on, delivering all that falls due. Zero delivers the waiting messages and what follows from them.
    /// </summary>
    public void RunFor(TimeSpan duration, int maxSteps = DefaultMaxSteps)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(duration, TimeSpan.Zero);
        Run(() => true, Now + duration, maxSteps, $"{duration} did not pass");
    }

    /// <summary>Stops the actors.</summary>
    public void Dispose()
    {
        _disposed = true;
        _stepper.Dispose();
    }

    private bool Run(Func<bool> goOn, TimeSpan until, int maxSteps, string unmet)
    {
        var steps = 0;
        return Guarded(() => _stepper.RunWhile(
            () => goOn() && (steps++ <= maxSteps ? true : throw new SimulationException($"{unmet} within {maxSteps} steps.")),
            until));
    }

    private T Guarded<T>(Func<T> action)
    {
        ObjectDisposedException.ThrowIf(_disposed, this);
        try
        {
            return action();
        }
        catch (SimulationException failure)
        {
            throw Failure(failure.Message, failure.InnerException);
        }
    }

    private SimulationException Failure(string message, Exception? cause = null)
    {
        var replay = Seed is { } seed
            ? $"Seed {seed}: new Simulation(system, seed: {seed}) replays it."
            : "Messages arrived in the order sent.";
        return new SimulationException(
            $"{message}\n{replay}\nLast steps:\n{string.Join('\n', LastSteps.Select(step => $"  {step}"))}", cause)
        {
            Seed = Seed,
        };
    }
}
