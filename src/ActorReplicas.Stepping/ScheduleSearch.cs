using Akka.Actor;

namespace ActorReplicas.Stepping;

/// <summary>
/// Runs a test many times, each in a new simulation with another schedule: another order of messages, tasks and timers, and
/// other faults. The first failure is shrunk, and thrown as a <see cref="SimulationException"/> with its schedule.
/// </summary>
public static class ScheduleSearch
{
    private const int MaxDepth = 100;

    /// <summary>Draws each next step evenly, with the seeds from 1 to <paramref name="runs"/>.</summary>
    public static void Random(ActorSystem system, int runs, Action<Simulation> test)
    {
        Check(system, runs, test);
        var didAnything = false;
        for (var seed = 1; seed <= runs; seed++)
        {
            var trial = Trial.Run(system, seed, new RandomChooser(seed), test);
            ThrowIfFailed(system, test, trial);
            didAnything |= trial.DidAnything;
        }

        ThrowUnless(didAnything);
    }

    /// <summary>Draws priorities (PCT), which finds races that need a message to wait through many steps.</summary>
    /// <param name="system">A system made with <see cref="Simulation.Config"/>.</param>
    /// <param name="runs">How many schedules to try.</param>
    /// <param name="test">Throws to fail.</param>
    /// <param name="depth">How many things must happen in a certain order for the race to show, from 1 to 100.</param>
    public static void Priority(ActorSystem system, int runs, Action<Simulation> test, int depth = 3)
    {
        Check(system, runs, test);
        ArgumentOutOfRangeException.ThrowIfLessThan(depth, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(depth, MaxDepth);
        var length = 1;
        var didAnything = false;
        for (var seed = 1; seed <= runs; seed++)
        {
            var trial = Trial.Run(system, seed, new PriorityChooser(seed, depth, length), test);
            ThrowIfFailed(system, test, trial);
            didAnything |= trial.DidAnything;

            // A mean, so that one run that starved does not stretch all later ones.
            length = Math.Max(1, length + ((trial.Choices.Count - length) / seed));
        }

        ThrowUnless(didAnything);
    }

    /// <summary>
    /// Tries every schedule with at most so many departures. A departure is a fault that strikes, or a step that takes anything
    /// but the oldest that waits. Returns false if there are more such schedules than <paramref name="runs"/>.
    /// </summary>
    public static bool Exhaustive(ActorSystem system, int runs, Action<Simulation> test, int departures = int.MaxValue)
    {
        Check(system, runs, test);
        ArgumentOutOfRangeException.ThrowIfNegative(departures);
        var schedule = new Schedule(1, []);
        var didAnything = false;
        for (var run = 0; run < runs && schedule is not null; run++)
        {
            var trial = Trial.Follow(system, schedule, test);
            ThrowIfFailed(system, test, trial);
            if (!trial.Schedule.Values.SequenceEqual(schedule.Values))
                throw NotRepeatable(trial);
            schedule = After(trial, departures);
            didAnything |= trial.DidAnything;
        }

        ThrowUnless(didAnything);
        return schedule is null;
    }

    /// <summary>Runs the test once, with the <see cref="SimulationException.Schedule"/> of a failure.</summary>
    /// <exception cref="ArgumentException">The text is no schedule, or no longer fits a test that passes.</exception>
    public static void Replay(ActorSystem system, string schedule, Action<Simulation> test)
    {
        Check(system, 1, test);
        var parsed = Schedule.Parse(schedule);
        var trial = Trial.Follow(system, parsed, test);
        if (trial.Failure is { } failure)
            throw failure;
        if (!trial.Schedule.Values.SequenceEqual(parsed.Values))
            throw new ArgumentException($"The schedule {schedule} no longer fits the test. Search again.", nameof(schedule));
    }

    private static void Check(ActorSystem system, int runs, Action<Simulation> test)
    {
        ArgumentNullException.ThrowIfNull(system);
        ArgumentOutOfRangeException.ThrowIfLessThan(runs, 1);
        ArgumentNullException.ThrowIfNull(test);
    }

    /// <summary>The next schedule, as an odometer counts: the last decision that has an option left takes it.</summary>
    private static Schedule? After(Trial trial, int departures)
    {
        var values = trial.Choices.ConvertAll(choice => choice.Value);
        var before = trial.Schedule.Departures;
        for (var index = trial.Choices.Count - 1; index >= 0; index--)
        {
            var (value, options) = trial.Choices[index];
            before -= value == 0 ? 0 : 1;
            if (value + 1 < options && before < departures)
                return new Schedule(trial.Schedule.Seed, [.. values.Take(index), value + 1]);
        }

        return null;
    }

    private static void ThrowIfFailed(ActorSystem system, Action<Simulation> test, Trial trial)
    {
        if (trial.Failure is null)
            return;
        var story = new Story(new ScheduleChooser(trial.Schedule));
        if (!Again(story).FailsLike(trial))
            throw NotRepeatable(trial);
        throw new Shrinker(trial, story, Again).Shrink().Failure!;

        Trial Again(Chooser chooser) => Trial.Run(system, trial.Schedule.Seed, chooser, test);
    }

    private static void ThrowUnless(bool didAnything)
    {
        if (!didAnything)
        {
            throw new SimulationException("No run delivered a message, so the search checked nothing. Start the actors with "
                + "simulation.ActorOf and not Sys.ActorOf, and step them, as with simulation.RunUntilIdle().");
        }
    }

    private static SimulationException NotRepeatable(Trial trial) => new(
        $"The test ran differently with the same schedule. Does it keep state from run to run, or use real time or threads?"
        + $"{Rewriting.Advice}\n{trial.Failure?.Message}",
        trial.Failure);
}
