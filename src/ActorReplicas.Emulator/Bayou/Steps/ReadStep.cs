using ActorReplicas.Bayou;
using ActorReplicas.Emulator.Bayou.Settings;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Scenarios;
using ActorReplicas.Emulator.Steps;

namespace ActorReplicas.Emulator.Bayou.Steps;

/// <summary>A client's read. Unlike <c>expect</c>, it is subject to access control and is part of the client's session.</summary>
internal sealed record ReadStep(Request Request, Selection Selection) : ClientStep(Request)
{
    public static Step Read(Section step, BayouSettings settings, Reading reading)
    {
        var (request, selection) =
            (Request.Read(step, settings, reading), Selection.Read(step, settings.Collection, needsRows: false));
        return new ReadStep(
            selection.Expected is null ? request : request with { IsRefused = request.IsRefused ?? false }, selection);
    }

    public override async Task Perform(Stage stage)
    {
        if (await Ask(stage, client => new Read(Selection.Query, Selection.View, client)) is ReadAnswered answer &&
            Selection.Complaint(answer.Rows, stage.Run.Roster[Request.Replica]) is { } complaint)
            await FailExpectation(stage, complaint, null, Request.Replica);
    }
}
