using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Driving;

internal delegate Step StepParser(Section step, ScenarioContext context);

/// <summary>One line of a script.</summary>
internal abstract record Step : Routine
{
    /// <summary>When it starts. Null for one second after the step before it has ended.</summary>
    public TimeSpan? Time { get; init; }

    public SourcePosition? Position { get; init; }

    /// <summary>Whether virtual time may pass in it, so that steps with the same time start without waiting for it.</summary>
    public virtual bool TakesTime => false;

    /// <summary>Whether it reads back what a replica has stored. Without such a step, nothing is stored.</summary>
    public virtual bool NeedsStorage => false;

    /// <summary>Whether it makes a replica shed history.</summary>
    public virtual bool Compacts => false;

    /// <summary>The replica that is absent until this step, if there is one.</summary>
    public virtual int? Joiner => null;

    /// <summary>
    /// Sends a command and waits for what follows from it. If the replica is not running, says so and returns false.
    /// </summary>
    protected async Task<bool> Send(Driver driver, int replica, Command command)
    {
        var isRunning = driver.Execute(replica, command);
        await (isRunning
            ? driver.Quiet()
            : driver.Note($"{Where}The step did nothing, because {driver.Run.Roster[replica]} was not running."));
        return isRunning;
    }

    protected Task FailExpectation(Driver driver, string message, string? item = null, int? replica = null) =>
        driver.TellObserver(new AddViolation(Check.Expect, Where + message, item, replica));

    protected string Where => Position is { } position ? $"{position}: " : "";
}
