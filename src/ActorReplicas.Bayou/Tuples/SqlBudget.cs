namespace ActorReplicas.Bayou.Tuples;

/// <summary>The SQL work that one write or read may still do.</summary>
internal sealed class SqlBudget(long steps, long bytes)
{
    /// <summary>What each value counts for besides its own bytes, so that rows of nulls are not free.</summary>
    public const int BytesPerValue = 16;

    private long _steps;
    private long _bytes;

    /// <summary>Set where an exception cannot be thrown, because SQLite is on the stack.</summary>
    public WriteFailure? Failure { get; set; }

    public static SqlBudget ForWrite() => new(BayouLimits.SqlSteps, BayouLimits.SqlBytes);

    public static SqlBudget ForRead() => new(BayouLimits.ReadSteps, BayouLimits.ReadBytes);

    public SqlBudget Copy() => (SqlBudget)MemberwiseClone();

    public bool Allows(long moreSteps) => Failure is null && _steps + moreSteps <= steps;

    public void SpendSteps(long count)
    {
        if ((_steps += count) > steps)
            Failure ??= new(FormattableString.Invariant($"the SQL took more than {steps:N0} steps"));
    }

    public void SpendBytes(long count)
    {
        if ((_bytes += count + BytesPerValue) > bytes)
            Failure ??= new(FormattableString.Invariant($"the SQL read or wrote more than {bytes >> 20} MB"));
    }
}
