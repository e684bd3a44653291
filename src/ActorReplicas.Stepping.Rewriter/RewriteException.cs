namespace ActorReplicas.Stepping.Rewriter;

/// <summary>An assembly cannot be rewritten. The message is for the user.</summary>
internal sealed class RewriteException(string message) : Exception(message);
