using System.Collections.Immutable;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Hocon;

namespace ActorReplicas.Emulator.Steps;

/// <summary>A pull by <paramref name="First"/> from <paramref name="Second"/>, and in a sync then one the other way.</summary>
internal sealed record Connect(int First, int Second, bool TwoWay) : Step
{
    public ScriptedLoss? Loss { get; init; }

    /// <summary>Whether its messages wait for <c>deliver</c> and <c>drop</c> steps. The step then ends at once.</summary>
    public bool IsHeld { get; init; }

    public override bool TakesTime => !IsHeld;

    public override async Task Perform(Driver driver)
    {
        driver.Trace(TraceKind.Step, First, $"{(TwoWay ? "syncs with" : "pulls from")} {driver.Run.Roster[Second]}");
        var transfer = new Transfer([(First, Second)], TwoWay, IsHeld ? Exposure.None : Exposure.AllFaults)
        {
            Loss = Loss,
            IsHeld = IsHeld,
        };
        var ended = driver.AskFabric(transfer);
        if (!IsHeld)
            NoteWhatWasNotLost(driver, await ended);

        await driver.Quiet();
    }

    /// <summary>A misspelt key would otherwise make a test of loss pass without any.</summary>
    private void NoteWhatWasNotLost(Driver driver, ImmutableArray<string> lost)
    {
        if (Loss?.Subjects.Except(lost).Order(StringComparer.Ordinal).ToList() is not [_, ..] unsent)
            return;
        _ = driver.Note($"A pull by {driver.Run.Roster[First]} was to lose {Words.List(unsent.Select(Words.Quote), most: 5)}, "
            + $"which {driver.Run.Roster[Second]} did not send.");
    }
}

internal sealed record Settle : Step
{
    public override bool TakesTime => true;

    public override Task Perform(Driver driver)
    {
        driver.Trace(TraceKind.Step, null, "the replicas settle");
        return Settling.Settle(driver);
    }
}

internal sealed record Wait(TimeSpan Duration) : Step
{
    public override bool TakesTime => true;

    public override Task Perform(Driver driver) => driver.Wait(Duration);
}
