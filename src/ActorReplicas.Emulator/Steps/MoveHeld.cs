using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Network;
using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Steps;

internal enum Move
{
    Deliver,
    Drop,
    Duplicate,
}

/// <summary>Delivers, drops or duplicates held messages: all that match, or only the <paramref name="Nth"/> oldest.</summary>
internal sealed record MoveHeld(Move Move, int? From, int? To, MessageKind? Kind, string? Subject, int? Nth) : Step
{
    public static void Apply(Fabric fabric, Move move, Flight flight)
    {
        if (move == Move.Deliver)
            fabric.DeliverHeld(flight);
        else if (move == Move.Drop)
            fabric.DropHeld(flight);
        else
            fabric.DuplicateHeld(flight);
    }

    public bool Matches(Flight flight) =>
        (From is null || flight.From == From)
        && (To is null || flight.To == To)
        && (Kind is null || flight.Messages[0].Kind == Kind)
        && (Subject is null || flight.Messages[0].Subject == Subject);

    public override async Task Perform(Stage stage)
    {
        var chosen = await stage.AskFabric(
            fabric => fabric.Held.Where(Matches).Skip((Nth ?? 1) - 1).Take(Nth is null ? int.MaxValue : 1).ToList());
        if (chosen.Count == 0)
            await stage.Note($"{Where}The step did nothing, because no such message was held.");
        foreach (var flight in chosen)
        {
            await stage.TellFabric(fabric => Apply(fabric, Move, flight));
            await stage.Quiet();
        }
    }
}
