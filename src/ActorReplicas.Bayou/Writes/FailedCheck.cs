namespace ActorReplicas.Bayou;

/// <summary>What happened in an execution whose dependency check failed, for a story to tell.</summary>
/// <param name="Found">The rows that the check's query gave.</param>
/// <param name="Revised">What the merge procedure returned, if there is one and it got that far.</param>
internal sealed record FailedCheck(IReadOnlyList<IReadOnlyList<object?>> Found, IReadOnlyList<Statement>? Revised = null);
