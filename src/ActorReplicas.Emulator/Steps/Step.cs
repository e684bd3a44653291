using ActorReplicas.Emulator.Checks;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Scenarios;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Steps;

internal delegate Step StepParser(Section step, Reading reading);

/// <summary>One line of a script.</summary>
internal abstract record Step
{
    /// <summary>When it starts. Null for one second after the step before it has ended.</summary>
    public TimeSpan? Time { get; init; }

    public SourcePosition? Position { get; init; }

    /// <summary>Whether virtual time may pass in it, so that steps with the same time start without waiting for it.</summary>
    public virtual bool TakesTime => false;

    public abstract Task Perform(Stage stage);

    /// <summary>
    /// Sends a command and waits for what follows from it. If the replica is not running, says so and returns false.
    /// </summary>
    protected async Task<bool> Send(Stage stage, int replica, Command command)
    {
        var isRunning = stage.Execute(replica, command);
        await (isRunning
            ? stage.Quiet()
            : stage.Note($"{Where}The step did nothing, because {stage.Run.Roster[replica]} was not running."));
        return isRunning;
    }

    protected Task FailExpectation(Stage stage, string message, string? item = null, params int[] replicas) =>
        stage.TellObserver(observer => observer.Violate(Check.Expect, Where + message, item, replicas));

    protected string Where => Position is { } position ? $"{position}: " : "";
}
