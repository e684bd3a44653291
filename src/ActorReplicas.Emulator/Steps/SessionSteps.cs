using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Network;
using ActorReplicas.Emulator.Tracing;

namespace ActorReplicas.Emulator.Steps;

/// <summary>A pull by <paramref name="First"/> from <paramref name="Second"/>, and in a sync then one the other way.</summary>
internal sealed record Connect(int First, int Second, bool TwoWay) : Step
{
    public ScriptedLoss? Loss { get; init; }

    /// <summary>Whether its messages wait for <c>deliver</c> and <c>drop</c> steps. The step then ends at once.</summary>
    public bool IsHeld { get; init; }

    public override bool TakesTime => !IsHeld;

    public override async Task Perform(Stage stage)
    {
        stage.Trace(TraceKind.Step, First, $"{(TwoWay ? "syncs with" : "pulls from")} {stage.Run.Roster[Second]}");
        var transfer = new Transfer([(First, Second)], TwoWay, IsHeld ? Exposure.None : Exposure.AllFaults)
        {
            Loss = Loss,
            IsHeld = IsHeld,
        };
        var ended = stage.Transfer(transfer);
        if (!IsHeld)
        {
            await ended;
            NoteWhatWasNotLost(stage, transfer);
        }

        await stage.Quiet();
    }

    /// <summary>A misspelt key would otherwise make a test of loss pass without any.</summary>
    private void NoteWhatWasNotLost(Stage stage, Transfer transfer)
    {
        if (Loss?.Subjects.Except(transfer.SubjectsLost ?? []).Order(StringComparer.Ordinal).ToList() is not [_, ..] unsent)
            return;
        _ = stage.Note($"A pull by {stage.Run.Roster[First]} was to lose {Words.List(unsent.Select(Words.Quote), most: 5)}, "
            + $"which {stage.Run.Roster[Second]} did not send.");
    }
}

internal sealed record Settle : Step
{
    public override bool TakesTime => true;

    public override Task Perform(Stage stage)
    {
        stage.Trace(TraceKind.Step, null, "the replicas settle");
        return Settling.Settle(stage);
    }
}

internal sealed record Wait(TimeSpan Duration) : Step
{
    public override bool TakesTime => true;

    public override Task Perform(Stage stage) => stage.Wait(Duration);
}
