using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Tracing;

namespace ActorReplicas.Emulator.Steps;

internal sealed record Crash(int Replica) : Step
{
    public override Task Perform(Stage stage) => stage.Replicas.Crash(Replica);
}

internal sealed record Restart(int Replica) : Step
{
    public override Task Perform(Stage stage) => stage.Replicas.Restart(Replica);
}

internal sealed record Join(int Replica) : Step
{
    public override Task Perform(Stage stage) => stage.Replicas.Join(Replica);
}

internal sealed record Retire(int Replica) : Step
{
    public override Task Perform(Stage stage) => stage.Replicas.Retire(Replica);
}

internal sealed record Backup(int Replica, string Name) : Step
{
    public override Task Perform(Stage stage) => stage.Replicas.Backup(Replica, Name);
}

internal sealed record Restore(int Replica, string Name, bool KeepsIdentity) : Step
{
    public override Task Perform(Stage stage) => stage.Replicas.Restore(Replica, Name, KeepsIdentity);
}

internal sealed record SetClock(int Replica, TimeSpan Offset) : Step
{
    public override Task Perform(Stage stage)
    {
        stage.Trace(TraceKind.Fault, Replica,
            $"has a clock that is {Words.Clock(Offset.Duration())} {(Offset < TimeSpan.Zero ? "slow" : "fast")}");
        stage.Replicas.SetClock(Replica, Offset);
        return Task.CompletedTask;
    }
}

/// <summary>Purges tombstones, or truncates a log.</summary>
internal sealed record Compact(int Replica) : Step
{
    public override Task Perform(Stage stage)
    {
        var command = stage.Run.Scenario.Family.Compaction;
        var (what, cause) = command is Protocols.Purge ? ("purges its tombstones", "purge") : ("truncates its log", "truncate");
        stage.Trace(TraceKind.Fault, Replica, what, cause);
        return Send(stage, Replica, command);
    }
}
