using ActorReplicas.Bayou;
using ActorReplicas.Emulator.Bayou.Checks;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Scenarios;
using ActorReplicas.Emulator.Steps;

namespace ActorReplicas.Emulator.Bayou.Steps;

/// <summary>Expects whether a write is stable at a replica, what came of it there, or both.</summary>
internal sealed record ExpectWrite(int Replica, string Write, bool? IsStable, string? Outcome) : Step
{
    public static Step Read(Section step, int replica)
    {
        var (stable, outcome) = (step["stable"], step["outcome"]);
        if (!stable.IsSet && !outcome.IsSet)
            step.Problem("expects nothing of the write", "Give stable or outcome.");
        return new ExpectWrite(
            replica, step["write"].Name(), stable.IfSet(flag => flag.Boolean()),
            outcome.IsSet ? outcome.OneOf(Enum.GetValues<OutcomeKind>().Select(Word)) : null);
    }

    public override async Task Perform(Stage stage)
    {
        if (await Complaint(stage, stage.Run.Roster[Replica]) is { } complaint)
            await FailExpectation(stage, complaint, Write, Replica);
    }

    private static string Word(OutcomeKind kind) => kind.ToString().ToLowerInvariant();

    private async Task<string?> Complaint(Stage stage, string name)
    {
        if (await stage.AskObserver(observer => ((BayouJudge)observer.Judge).History.Named(Write)) is not { } record)
            return $"No replica has accepted a write with the id {Write}.";
        if (!stage.Replicas.IsRunning(Replica))
            return $"{name} is not running, so it cannot be asked about {Write}.";

        var (isStable, tentative) = await stage.Ask(Replica, state =>
            (((BayouReplica)state).IsStable(record.Id), ((BayouReplica)state).Views.TentativeOutcome(record.Id)));
        if (IsStable is { } wanted && wanted != isStable)
            return $"Expected {Write} {(wanted ? "" : "not ")}to be stable at {name}, but it is{(wanted ? " not" : "")}.";
        var outcome = (isStable ? record.Final : tentative) is { } known ? Word(known.Kind) : "unknown there";
        return Outcome is null || Outcome == outcome ? null : $"Expected {Write} to be {Outcome} at {name}, but it is {outcome}.";
    }
}
