namespace ActorReplicas.Bayou;

/// <summary>The bounds on one write. They count work and never time, so a write passes or fails alike on every replica.</summary>
internal static class BayouLimits
{
    /// <summary>Instructions of SQLite's virtual machine, over the check, the merge procedure's queries and the update.</summary>
    public const long SqlSteps = 5_000_000;

    /// <summary>The same for a client's read, which may scan far more than a write should.</summary>
    public const long ReadSteps = 200_000_000;

    /// <summary>Bytes of rows that one write may read out or put in.</summary>
    public const long SqlBytes = 32 << 20;

    /// <summary>Bytes of rows that a client's read may return.</summary>
    public const long ReadBytes = 256 << 20;

    /// <summary>Bytes in a row or a statement.</summary>
    public const int TextLength = 1 << 18;

    public const int Statements = 10_000;

    public const int Delegations = 16;
}
