namespace ActorReplicas.Model;

/// <summary>What the model is busy with.</summary>
public enum ModelStage
{
    /// <summary>Finding the states. Progress counts the states expanded, out of those found so far.</summary>
    Enumerating,

    /// <summary>Finding an equilibrium. Progress counts the digits that have settled, out of those wanted.</summary>
    Solving,
}

/// <summary>How far a stage has come. Reported on the calling thread.</summary>
/// <param name="Stage">The stage, which gives the unit of the other two.</param>
/// <param name="Done">The work done.</param>
/// <param name="Total">The work known so far. It grows while states are being found.</param>
public readonly record struct ModelProgress(ModelStage Stage, int Done, int Total);
