namespace ActorReplicas.Bayou.Flaws;

/// <summary>Executes writes in the order that they arrive and never undoes one, so equal logs give different data.</summary>
internal static class SkipRollback
{
    public static DataCollection Break(DataCollection collection) => collection with
    {
        Reorder = (executed, log) =>
        {
            var arrival = executed.Index().ToDictionary(done => done.Item.Write.Id, done => done.Index);
            return log.OrderBy(entry => arrival.GetValueOrDefault(entry.Write.Id, int.MaxValue));
        },
    };
}
