using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Hocon;

namespace ActorReplicas.Emulator.Steps;

/// <summary>With no groups it ends the partition.</summary>
internal sealed record Partition(IReadOnlyList<IReadOnlyList<int>> Groups) : Step
{
    public override Task Perform(Driver driver)
    {
        driver.Trace(TraceKind.Fault, null, Groups.Count == 0
            ? "the partition ends"
            : "the network splits: "
                + string.Join(" | ", Groups.Select(group => Words.List(driver.Run.Roster.NamesOf(group), most: 8))));
        return driver.TellFabric(new SetPartition(Groups));
    }
}

internal sealed record Block(int From, int To, bool IsBlocked) : Step
{
    public override Task Perform(Driver driver)
    {
        driver.Trace(TraceKind.Fault, From, $"can {(IsBlocked ? "no longer" : "again")} send to {driver.Run.Roster[To]}");
        return driver.TellFabric(new SetBlocked(From, To, IsBlocked));
    }
}

internal sealed record Heal : Step
{
    public override Task Perform(Driver driver)
    {
        driver.Trace(TraceKind.Fault, null, "the network heals");
        return driver.TellFabric(new HealNetwork());
    }
}

internal sealed record GoOffline(int Replica, bool IsOffline) : Step
{
    public override Task Perform(Driver driver)
    {
        driver.Trace(IsOffline ? TraceKind.Down : TraceKind.Up, Replica, IsOffline ? "goes offline" : "comes online", "offline");
        return driver.TellFabric(new SetOffline(Replica, IsOffline));
    }
}
