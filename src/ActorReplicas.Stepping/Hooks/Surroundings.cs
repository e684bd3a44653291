using Akka.Actor;

namespace ActorReplicas.Stepping.Hooks;

#pragma warning disable RS0030 // Code under test asks for a System.Random. This one follows the seed.

/// <summary>
/// What a simulation gives code in place of the process's own: a clock, a thread pool, randomness and guardians.
/// </summary>
internal sealed class Surroundings(ExtendedActorSystem system, MailboxDispatcher dispatcher, long seed)
{
    /// <summary>Those of the simulation that this thread is stepping, if any.</summary>
    public static Surroundings? Current => Stepper.Current?.Surroundings;

    /// <summary>As <see cref="Current"/>, or between steps those of the test's newest simulation.</summary>
    public static Surroundings? Nearest => (Stepper.Current ?? Simulation.OfThisTest?.Stepper)?.Surroundings;

    public MailboxDispatcher Dispatcher => dispatcher;

    public VirtualClock Clock { get; } = new(dispatcher);

    public Application Application { get; } = new(system, dispatcher);

    public AkkaRandom AkkaRandom { get; } = new(seed);

    public Random Random => field ??= new Random(new SeededRandom(seed, "values").Below(int.MaxValue));
}
