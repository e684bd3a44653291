using Akka.Actor;

namespace ActorReplicas.Stepping.Schedules;

/// <summary>One run of a test, and how it ended.</summary>
/// <param name="Schedule">What replays it.</param>
/// <param name="Choices">Its decisions, with the options that each had.</param>
/// <param name="Steps">How many messages it sent on their way or delivered.</param>
/// <param name="Failure">Null if the test passed.</param>
internal sealed record Trial(Schedule Schedule, List<Choice> Choices, long Steps, SimulationException? Failure)
{
    /// <summary>Timers that race are decisions, even if they send no message.</summary>
    public bool DidAnything => Steps > 0 || Choices.Count > 0;

    public static Trial Follow(ActorSystem system, Schedule schedule, Action<Simulation> test) =>
        Run(system, schedule.Seed, new ScheduleChooser(schedule), test);

    public static Trial Run(ActorSystem system, long seed, Chooser chooser, Action<Simulation> test)
    {
        var recorder = new Recorder(chooser);
        using var simulation = new Simulation(system, seed, recorder);
        simulation.Transcript.Length = Transcript.LongLength;
        Exception? thrown = null;
        try
        {
            test(simulation);
        }
        catch (Exception failure)
        {
            thrown = failure;
        }

        var schedule = new Schedule(seed, recorder.Choices.Select(choice => choice.Value));
        return new Trial(schedule, [.. recorder.Choices], simulation.Transcript.Count, thrown switch
        {
            null => null,
            SimulationException ours => simulation.Failure(ours.Reason, ours.InnerException, schedule),
            _ => simulation.Failure(thrown.Message, thrown, schedule),
        });
    }

    /// <summary>Whether both failed alike, numbers aside, so that shrinking does not slip to another bug.</summary>
    public bool FailsLike(Trial other) => Failure is not null && other.Failure is not null
        && Failure.InnerException?.GetType() == other.Failure.InnerException?.GetType()
        && Gist(Failure) == Gist(other.Failure);

    private static string Gist(SimulationException failure) => string.Concat(failure.Reason.Split('\n')[0].Where(char.IsLetter));
}
