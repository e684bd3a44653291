using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Steps;

/// <summary>Delivers, drops or duplicates held messages: all that match, or only the <paramref name="Nth"/> oldest.</summary>
internal sealed record MoveHeld(Move Move, int? From, int? To, MessageKind? Kind, string? Subject, int? Nth) : Step
{
    public bool Matches(Flight flight) =>
        (From is null || flight.From == From)
        && (To is null || flight.To == To)
        && (Kind is null || flight.Messages[0].Kind == Kind)
        && (Subject is null || flight.Messages[0].Subject == Subject);

    public override async Task Perform(Driver driver)
    {
        var held = await driver.AskFabric(new GetHeld());
        var chosen = held.Flights.Where(Matches).Skip((Nth ?? 1) - 1).Take(Nth is null ? int.MaxValue : 1).ToList();
        if (chosen.Count == 0)
            await driver.Note($"{Where}The step did nothing, because no such message was held.");
        foreach (var flight in chosen)
        {
            await driver.TellFabric(new MoveFlight(Move, flight));
            await driver.Quiet();
        }
    }
}
