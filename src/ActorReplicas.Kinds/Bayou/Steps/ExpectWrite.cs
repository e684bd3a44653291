using ActorReplicas.Bayou;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Hocon;

namespace ActorReplicas.Kinds.Bayou.Steps;

/// <summary>Expects whether a write is stable at a replica, what came of it there, or both.</summary>
internal sealed record ExpectWrite(int Replica, string Write, bool? IsStable, string? Outcome) : Step
{
    public static Step Read(Section step, int replica)
    {
        var stable = step["stable"];
        var outcome = step["outcome"];
        if (!stable.IsSet && !outcome.IsSet)
            step.Problem("expects nothing of the write", "Give stable or outcome.");
        return new ExpectWrite(
            replica, step["write"].Name(), stable.IfSet(flag => flag.Boolean()),
            outcome.IsSet ? outcome.OneOf(Enum.GetValues<OutcomeKind>().Select(Word)) : null);
    }

    public override async Task Perform(Driver driver)
    {
        if (await Complaint(driver, driver.Run.Roster[Replica]) is { } complaint)
            await FailExpectation(driver, complaint, Write, Replica);
    }

    private static string Word(OutcomeKind kind) => kind.ToString().ToLowerInvariant();

    private async Task<string?> Complaint(Driver driver, string name)
    {
        if (await driver.AskObserver(new FindWrite(Write)) is not { } record)
            return $"No replica has accepted a write with the id {Write}.";
        if (!driver.Replicas.IsRunning(Replica))
            return $"{name} is not running, so it cannot be asked about {Write}.";

        var (isStable, tentative) = await driver.Ask(Replica, new GetWriteState(record.Id));
        if (IsStable is { } wanted && wanted != isStable)
            return $"Expected {Write} {(wanted ? "" : "not ")}to be stable at {name}, but it is{(wanted ? " not" : "")}.";
        // It may have become stable since the observer was asked.
        if (isStable && record.Final is null)
            record = (await driver.AskObserver(new FindWrite(Write)))!.Value;
        var outcome = (isStable ? record.Final : tentative) is { } known ? Word(known.Kind) : "unknown there";
        return Outcome is null || Outcome == outcome ? null : $"Expected {Write} to be {Outcome} at {name}, but it is {outcome}.";
    }
}
