namespace ActorReplicas.Bayou;

internal enum OutcomeKind
{
    /// <summary>The dependency check held, and the update was applied.</summary>
    Applied,

    /// <summary>The check failed, and what the merge procedure returned was applied.</summary>
    Merged,

    /// <summary>The check failed, and there is no merge procedure.</summary>
    Skipped,

    /// <summary>A statement or the merge procedure failed, so nothing was applied.</summary>
    Failed,

    /// <summary>The primary found that the submitter may not write.</summary>
    Rejected,
}

/// <summary>What one execution of a write came to. Equal outcomes applied the same statements.</summary>
/// <param name="Kind">How it went.</param>
/// <param name="RanMerge">Whether the merge procedure was started.</param>
/// <param name="Revision">A hash of the statements that the merge procedure returned.</param>
/// <param name="Failure">Why it failed, with the script's line if a script did.</param>
/// <param name="IsRefusable">Whether it failed on SQL of the client's own that Bayou never runs.</param>
internal readonly record struct Outcome(
    OutcomeKind Kind, bool RanMerge = false, ulong Revision = 0, string? Failure = null, bool IsRefusable = false)
{
    /// <summary>Whether both did the same to the tables. The words of a failure may differ between releases.</summary>
    public bool HasEffectOf(Outcome other) => Kind == other.Kind && Revision == other.Revision;
}
