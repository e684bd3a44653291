namespace ActorReplicas.Stepping.Schedules;

/// <summary>Makes the decisions of one run.</summary>
internal abstract class Chooser
{
    /// <summary>The index of the lane that goes next.</summary>
    public abstract int Pick(List<Lane> lanes);

    /// <summary>Whether a fault strikes, given a rate between 0 and 1.</summary>
    public abstract bool Chance(double rate);
}
