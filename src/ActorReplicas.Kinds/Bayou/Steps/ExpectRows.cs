using ActorReplicas.Bayou;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Hocon;

namespace ActorReplicas.Kinds.Bayou.Steps;

/// <summary>Expects what a query gives at a replica.</summary>
internal sealed record ExpectRows(int Replica, Selection Selection) : Step
{
    public static Step Read(Section step, int replica, DataCollection collection) =>
        new ExpectRows(replica, Selection.Read(step, collection, needsRows: true));

    public override async Task Perform(Driver driver)
    {
        var name = driver.Run.Roster[Replica];
        var complaint = driver.Replicas.IsRunning(Replica)
            ? Complaint(await driver.Ask(Replica, new RunQuery(Selection.Query, Selection.View)), name)
            : $"{name} is not running, so it cannot be queried.";
        if (complaint is not null)
            await FailExpectation(driver, complaint, null, Replica);
    }

    private string? Complaint(QueryAnswer answer, string name) =>
        answer.Failure is null ? Selection.Complaint(answer.Rows, name) : $"The query failed at {name}: {answer.Failure}.";
}
