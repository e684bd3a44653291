using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Scenarios;
using ActorReplicas.Stepping;

namespace ActorReplicas.TestKit;

/// <content>Moving messages and time.</content>
public sealed partial class TestCluster
{
    // Bounds the wait for the next message, since random faults keep timers running for ever.
    private const int MaxTurnsInStep = 20_000_000;

    private InFlightMessage? Next => _held.Flights.IsEmpty ? null : InFlight.FirstOrDefault(message => !message.IsHeld);

    private bool HasTimeToPass => _held.AwaitsTime
        || (_routines.Exists(routine => !routine.IsCompleted)
            && (_held.Flights.IsEmpty || Scenario.Faults.Episodes.Count == 0));

    /// <summary>
    /// Delivers the oldest message that is not held, first letting time pass if none waits. Returns false if none will come.
    /// </summary>
    public bool Step() => Step(TimeSpan.MaxValue, () => HasTimeToPass);

    /// <summary>Steps until the condition holds. Throws if the cluster falls idle or reaches the bound first.</summary>
    public void RunUntil(Func<bool> condition, int maxSteps = Simulation.DefaultMaxSteps)
    {
        for (var steps = 0; !condition(); steps++)
        {
            if (steps >= maxSteps)
                throw Failure($"The condition did not come true within {maxSteps} steps.");
            if (!Step() && !condition())
                throw Failure("The condition never came true: nothing is left to deliver.");
        }
    }

    /// <summary>Steps until only held messages are left.</summary>
    public void RunUntilIdle(int maxSteps = Simulation.DefaultMaxSteps) =>
        Repeat(Step, maxSteps, "The cluster did not fall idle");

    /// <summary>Moves virtual time to <paramref name="time"/>, delivering all that falls due.</summary>
    public void RunTo(TimeSpan time, int maxSteps = Simulation.DefaultMaxSteps)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(time, Now);
        Repeat(() => Step(time, () => true), maxSteps, $"Time did not reach {time}");
    }

    /// <summary>Delivers this message now, ahead of any others.</summary>
    public void Deliver(InFlightMessage message) => Apply(Move.Deliver, message);

    /// <summary>Loses this message.</summary>
    public void Drop(InFlightMessage message) => Apply(Move.Drop, message);

    /// <summary>Puts a second copy of this message in flight.</summary>
    public void Duplicate(InFlightMessage message) => Apply(Move.Duplicate, message);

    /// <summary>
    /// Ends as every run does: plays out what is left, held messages included, lifts the faults, settles, and applies the final
    /// checks and the scenario's <c>expect</c>. The replicas can still be read afterwards.
    /// </summary>
    public void Finish()
    {
        foreach (var message in InFlight)
            message.IsHeld = false;
        RunUntilIdle(int.MaxValue);
        var ending = Begin(new EndRun());
        RunUntil(() => ending.IsCompleted, int.MaxValue);
        _isOver = true;
        var summary = new PointSummary(_file, 0, Scenario);
        summary.Add((RunResult)ending.Result.Answer!);

        // Expectations on the means of several runs say nothing of one.
        var model = Scenario.Expectations.Any(expected => expected.Metric == Metric.ModelError)
            ? new ModelComparison(default).For(Scenario)
            : new(null, null);
        var unmet = summary.Finish(model)
            .Violations.Select(found => found.Violation).Where(violation => violation.Time is null).ToList();
        if (unmet.Count > 0 && Scenario.Runs == 1)
            throw new ClusterException($"{string.Join('\n', unmet)}\n{Transcript}", unmet);
    }

    private bool Step(TimeSpan until, Func<bool> mayWait)
    {
        var turns = 0;
        _emulation.StepWhile(() => Next is null && mayWait() && ++turns < MaxTurnsInStep, until);
        Drain();
        if (turns >= MaxTurnsInStep)
            throw Failure("No message came, though the actors kept busy.");
        if (Next is not { } next)
            return false;
        Deliver(next);
        return true;
    }

    private void Repeat(Func<bool> step, int maxSteps, string unmet)
    {
        for (var steps = 0; step(); steps++)
        {
            if (steps >= maxSteps)
                throw Failure($"{unmet} within {maxSteps} steps.");
        }
    }

    private void Apply(Move move, InFlightMessage message)
    {
        if (!_held.Flights.Any(flight => ReferenceEquals(flight, message.Flight)))
            throw new ArgumentException($"The message is no longer in flight: {message}", nameof(message));
        Begin(new TellFabric(new MoveFlight(move, message.Flight)));
    }
}
