namespace ActorReplicas.Bayou;

/// <summary>A statement or script failed in a way that it would on every replica with the same data.</summary>
internal sealed class WriteFailure(string message, bool isRefusal = false) : Exception(message)
{
    /// <summary>Whether the SQL is of a kind that Bayou never runs, so that a client who submits it is turned away.</summary>
    public bool IsRefusal { get; } = isRefusal;

    public static WriteFailure Refusal(string reason) => new(reason, isRefusal: true);
}
