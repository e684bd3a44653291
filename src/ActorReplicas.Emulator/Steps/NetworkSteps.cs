using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Tracing;

namespace ActorReplicas.Emulator.Steps;

/// <summary>With no groups it ends the partition.</summary>
internal sealed record Partition(IReadOnlyList<IReadOnlyList<int>> Groups) : Step
{
    public override Task Perform(Stage stage)
    {
        stage.Trace(TraceKind.Fault, null, Groups.Count == 0
            ? "the partition ends"
            : "the network splits: "
                + string.Join(" | ", Groups.Select(group => Words.List(stage.Run.Roster.NamesOf(group), most: 8))));
        return stage.TellFabric(fabric => fabric.Connectivity.Partition(Groups));
    }
}

internal sealed record Block(int From, int To, bool IsBlocked) : Step
{
    public override Task Perform(Stage stage)
    {
        stage.Trace(TraceKind.Fault, From, $"can {(IsBlocked ? "no longer" : "again")} send to {stage.Run.Roster[To]}");
        return stage.TellFabric(fabric => fabric.Connectivity.SetBlocked(From, To, IsBlocked));
    }
}

internal sealed record Heal : Step
{
    public override Task Perform(Stage stage)
    {
        stage.Trace(TraceKind.Fault, null, "the network heals");
        return stage.TellFabric(fabric => fabric.Connectivity.Heal());
    }
}

internal sealed record GoOffline(int Replica, bool IsOffline) : Step
{
    public override Task Perform(Stage stage)
    {
        stage.Trace(IsOffline ? TraceKind.Down : TraceKind.Up, Replica, IsOffline ? "goes offline" : "comes online", "offline");
        return stage.TellFabric(fabric => fabric.Connectivity.SetOffline(Replica, IsOffline));
    }
}
