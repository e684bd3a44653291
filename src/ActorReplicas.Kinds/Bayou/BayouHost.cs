using ActorReplicas.Bayou;
using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Replicas;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Kinds.Bayou.Checks;
using ActorReplicas.Protocols;
using Akka.Actor;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Bayou;

/// <summary>A Bayou server in its actor. Any can become the primary, so each has a committer as its child.</summary>
internal sealed class BayouHost(ReplicaSetup setup, DataCollection collection) : ReplicaHost(new BayouReplica(setup, collection))
{
    public override Props Child =>
        CommitterActor.Props(Replica.IsPrimary ? CommitterStart.Of(Replica.Log) : null, collection.Access?.Verifier);

    private BayouReplica Replica => (BayouReplica)Machine;

    public override ReplicaSnapshot Snapshot() => ReplicaState.Of(Replica);

    public override Metrics Gauges()
    {
        var gauges = base.Gauges();
        var writes = Replica.Log.Committed.Count + Replica.Log.Tentative.Count;
        gauges[BayouMetric.LogWrites] = writes;

        // A write's id is one pair of metadata, as in a message.
        gauges[Metric.StoredBytes] = Replica.Log.Bytes + ((Replica.MetadataSize + writes) * Sizes.MetadataPair);
        return gauges;
    }

    public override JObject Describe(Func<int, string> siteName, int most) =>
        ReplicaPicture.Of(Replica, collection.Schema, siteName, most);

    public override Reply Serve(Request request) => request switch
    {
        RunQuery asked => asked.Answered(Run(asked)),
        GetLog asked => asked.Answered([.. Replica.Log.After(Replica.Log.Omitted)]),
        GetWriteState asked => asked.Answered((Replica.IsStable(asked.Write), Replica.Views.TentativeOutcome(asked.Write))),
        _ => base.Serve(request),
    };

    private QueryAnswer Run(RunQuery query)
    {
        try
        {
            return new QueryAnswer(Replica.Views.QueryTagged(query.Query, query.View));
        }
        catch (WriteFailure failure)
        {
            return new QueryAnswer([], failure.Message);
        }
    }
}
