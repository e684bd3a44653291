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

    private static readonly AsyncLocal<Simulation?> Newest = new();

    private readonly MailboxDispatcher _dispatcher;
    private readonly Simulation? _older = OfThisTest;

    /// <summary>Starts an empty simulation at time zero.</summary>
    /// <param name="system">A system made with <see cref="Config"/>.</param>
    /// <param name="seed">
    /// With a seed, the next message is drawn at random, keeping the order of those from one sender to one recipient.
    /// Without, messages arrive in the order sent.
    /// </param>
    public Simulation(ActorSystem system, long? seed = null)
        : this(system, seed, null)
    {
    }

    internal Simulation(ActorSystem system, long? seed, Chooser? chooser)
    {
        Seed = seed;
        Stepper = new Stepper(system, seed, chooser: chooser);
        _dispatcher = (MailboxDispatcher)Stepper.Dispatcher;
        Newest.Value = this;
    }

    /// <summary>The settings that an actor system needs to host simulations. Actors outside a simulation run as usual.</summary>
    public static Config Config { get; } = ConfigurationFactory.ParseString($$"""
        akka.scheduler.implementation = "{{typeof(VirtualScheduler).AssemblyQualifiedName}}"
        akka.actor.default-dispatcher.type = "{{typeof(SteppingConfigurator).AssemblyQualifiedName}}"
        """);

    /// <summary>The seed of the interleaving, if it is random.</summary>
    public long? Seed { get; }

    /// <summary>Virtual time. It moves to the next timer only when no message is waiting.</summary>
    public TimeSpan Now => Stepper.Now;

    /// <summary>The last messages delivered, oldest first.</summary>
    public IReadOnlyList<Delivery> LastSteps =>
        [.. Transcript.Steps.Where(step => step.Fault is null).TakeLast(Transcript.ShortLength).Select(step => step.Delivery)];

    /// <summary>Drops, duplicates, delays and holds messages, and crashes actors. Nothing goes wrong unless asked.</summary>
    public SimulationFaults Faults => _dispatcher.Faults;

    /// <summary>The newest living simulation that the calling test has started.</summary>
    internal static Simulation? OfThisTest
    {
        get
        {
            var simulation = Newest.Value;
            while (simulation?.Stepper.IsDisposed == true)
                simulation = simulation._older;
            return simulation;
        }
    }

    internal Stepper Stepper { get; }

    internal Transcript Transcript => _dispatcher.Transcript;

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
    public IActorRef ActorOf(Props props, string name) => Guarded(() => Stepper.ActorOf(props, name));

    /// <summary>
    /// Keeps the order that actors in one process see: each handles messages in the order they were sent, by whomever.
    /// Without this a seed keeps only the order from one sender, which is all that holds across a network.
    /// </summary>
    public void KeepCausalOrder() => _dispatcher.KeepCausalOrder();

    /// <summary>
    /// Runs code inside the simulation, such as the start of a host or a stream, and steps until its task has ended.
    /// With the rewriter, the actors, tasks and timers that it starts belong to the simulation.
    /// </summary>
    public void Run(Func<Task> code, int maxSteps = DefaultMaxSteps)
    {
        ArgumentNullException.ThrowIfNull(code);
        var task = Guarded(() =>
        {
            using var scope = Stepper.Enter();
            return code();
        });
        RunUntil(() => task.IsCompleted, maxSteps);
        task.GetAwaiter().GetResult();
    }

    /// <summary>Delivers one message, continues one task or fires one timer. Returns false if there was none.</summary>
    public bool Step()
    {
        var stepped = false;
        return Guarded(() => Stepper.RunWhile(() => !stepped && (stepped = true), TimeSpan.MaxValue));
    }

    /// <summary>Steps until the condition holds. Throws if the actors fall idle or reach the bound first.</summary>
    public void RunUntil(Func<bool> condition, int maxSteps = DefaultMaxSteps)
    {
        if (StepWhile(() => !condition(), TimeSpan.MaxValue, maxSteps, "The condition did not come true"))
            return;
        var awaiting = Guarded(DescribeAwaitingActors);
        throw Failure($"The condition never came true: no message or timer is left.{awaiting}{Rewriting.Advice}");
    }

    /// <summary>Steps until no message or timer is left. Throws at the bound, as it must with a repeating timer.</summary>
    public void RunUntilIdle(int maxSteps = DefaultMaxSteps) =>
        StepWhile(() => true, TimeSpan.MaxValue, maxSteps, "The actors did not fall idle");

    /// <summary>
    /// Moves virtual time on, delivering all that falls due. Zero delivers the waiting messages and what follows from them.
    /// </summary>
    public void RunFor(TimeSpan duration, int maxSteps = DefaultMaxSteps)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(duration, TimeSpan.Zero);
        StepWhile(() => true, Now + duration, maxSteps, $"{duration} did not pass");
    }

    /// <summary>Stops the actors.</summary>
    public void Dispose()
    {
        Stepper.Dispose();
        Newest.Value = OfThisTest;
    }

    internal bool StepWhile(Func<bool> goOn, TimeSpan until, int maxSteps, string unmet)
    {
        var steps = 0;
        return Guarded(() => Stepper.RunWhile(
            () => goOn() && (steps++ <= maxSteps ? true : throw new SimulationException($"{unmet} within {maxSteps} steps.")),
            until));
    }

    internal SimulationException Failure(string reason, Exception? cause = null, Schedule? schedule = null)
    {
        var replay = (schedule, Seed) switch
        {
            (not null, _) => $"ScheduleSearch.Replay(system, \"{schedule}\", test) replays it.",
            (_, not null) => $"Seed {Seed}: new Simulation(system, seed: {Seed}) replays it.",
            _ => "Messages arrived in the order sent.",
        };
        return new SimulationException($"{reason}\n{replay}\nLast steps:\n{Transcript}", cause)
        {
            Reason = reason,
            Seed = Seed,
            Schedule = schedule?.ToString(),
            Steps = [.. Transcript.Application],
        };
    }

    private T Guarded<T>(Func<T> action)
    {
        ObjectDisposedException.ThrowIf(Stepper.IsDisposed, this);
        try
        {
            return action();
        }
        catch (SimulationException failure)
        {
            throw Failure(failure.Reason, failure.InnerException);
        }
    }

    private string DescribeAwaitingActors()
    {
        _dispatcher.AwaitFailure();
        return string.Concat(
            from actor in _dispatcher.Actors
            let message = actor.Cell.TaskScheduler.CurrentMessage
            where message is not null
            select $" Actor {Delivery.NameOf(actor.Cell.Self)} is still awaiting a task, in its handler of {message}.");
    }
}
