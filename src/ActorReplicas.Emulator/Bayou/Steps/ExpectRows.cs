using ActorReplicas.Bayou;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Scenarios;
using ActorReplicas.Emulator.Steps;

namespace ActorReplicas.Emulator.Bayou.Steps;

/// <summary>Expects what a query gives at a replica.</summary>
internal sealed record ExpectRows(int Replica, Selection Selection) : Step
{
    public static Step Read(Section step, int replica, DataCollection collection) =>
        new ExpectRows(replica, Selection.Read(step, collection, needsRows: true));

    public override async Task Perform(Stage stage)
    {
        var name = stage.Run.Roster[Replica];
        var complaint = stage.Replicas.IsRunning(Replica)
            ? await stage.Ask(Replica, state => Complaint((BayouReplica)state, name))
            : $"{name} is not running, so it cannot be queried.";
        if (complaint is not null)
            await FailExpectation(stage, complaint, null, Replica);
    }

    private string? Complaint(BayouReplica replica, string name)
    {
        try
        {
            return Selection.Complaint(replica.Views.QueryTagged(Selection.Query, Selection.View), name);
        }
        catch (WriteFailure failure)
        {
            return $"The query failed at {name}: {failure.Message}.";
        }
    }
}
