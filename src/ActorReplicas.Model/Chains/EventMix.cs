using ActorReplicas.Model.States;

namespace ActorReplicas.Model.Chains;

/// <summary>The chance that the next event is an update at one given replica, or a sync of one given pair.</summary>
internal readonly record struct EventMix(double PerReplica, double PerPair)
{
    public static EventMix Of(int replicas, double ratio) =>
        new(ratio / (1 + ratio) / replicas, 1 / (1 + ratio) / Moves.Pairs(replicas));

    public double Chance(Edge edge) => edge.Ways * (edge.Kind == EventKind.Update ? PerReplica : PerPair);

    /// <summary>The chance of an edge, looked up by its label.</summary>
    public double[] ChanceByLabel()
    {
        var chances = new double[byte.MaxValue + 1];
        for (var label = 0; label < chances.Length; label++)
            chances[label] = Chance(new Edge(0, (byte)label));
        return chances;
    }
}
