using ActorReplicas.Bayou;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Kinds.Bayou.Settings;

namespace ActorReplicas.Kinds.Bayou.Steps;

/// <summary>A client's read. Unlike <c>expect</c>, it is subject to access control and is part of the client's session.</summary>
internal sealed record ReadStep(ClientCall Call, Selection Selection) : ClientStep(Call)
{
    public static Step Read(Section step, BayouSettings settings, ScenarioContext context)
    {
        var call = ClientCall.Read(step, settings, context);
        var selection = Selection.Read(step, settings.Collection, needsRows: false);
        return new ReadStep(
            selection.Expected is null ? call : call with { IsRefused = call.IsRefused ?? false }, selection);
    }

    public override async Task Perform(Driver driver)
    {
        if (await Ask(driver, client => new Read(Selection.Query, Selection.View, client)) is ReadAnswered answer &&
            Selection.Complaint(answer.Rows, driver.Run.Roster[Call.Replica]) is { } complaint)
            await FailExpectation(driver, complaint, null, Call.Replica);
    }
}
