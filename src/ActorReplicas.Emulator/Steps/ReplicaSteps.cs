using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Hocon;

namespace ActorReplicas.Emulator.Steps;

internal sealed record Crash(int Replica) : Step
{
    public override bool NeedsStorage => true;

    public override Task Perform(Driver driver) => driver.Replicas.Crash(Replica);
}

internal sealed record Restart(int Replica) : Step
{
    public override Task Perform(Driver driver) => driver.Replicas.Restart(Replica);
}

internal sealed record Join(int Replica) : Step
{
    public override int? Joiner => Replica;

    public override Task Perform(Driver driver) => driver.Replicas.Join(Replica);
}

internal sealed record Retire(int Replica) : Step
{
    public override bool NeedsStorage => true;

    public override Task Perform(Driver driver) => driver.Replicas.Retire(Replica);
}

internal sealed record Backup(int Replica, string Name) : Step
{
    public override bool NeedsStorage => true;

    public override Task Perform(Driver driver) => driver.Replicas.Backup(Replica, Name);
}

/// <summary>From another replica's backup it is a clone, and from none a wipe.</summary>
internal sealed record Restore(int Replica, BackupId? From, bool KeepsIdentity) : Step
{
    public override bool NeedsStorage => true;

    public override Task Perform(Driver driver) => driver.Replicas.Restore(Replica, From, KeepsIdentity);
}

internal sealed record SetClock(int Replica, TimeSpan Offset) : Step
{
    public override Task Perform(Driver driver)
    {
        driver.Trace(TraceKind.Fault, Replica,
            $"has a clock that is {Words.Clock(Offset.Duration())} {(Offset < TimeSpan.Zero ? "slow" : "fast")}");
        driver.Replicas.SetClock(Replica, Offset);
        return Task.CompletedTask;
    }
}

/// <summary>Purges tombstones, or truncates a log.</summary>
internal sealed record Compact(int Replica) : Step
{
    public override bool Compacts => true;

    public override Task Perform(Driver driver)
    {
        var compaction = driver.Kind.Compaction;
        driver.Trace(TraceKind.Fault, Replica, compaction.Description, compaction.Verb);
        return Send(driver, Replica, compaction.Command);
    }
}
