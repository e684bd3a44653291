using ActorReplicas.Protocols;

namespace ActorReplicas.Bayou;

/// <summary>A client's write. The answer is <see cref="WriteAccepted"/> or <see cref="Refused"/>.</summary>
internal sealed record Submit(WriteBody Write, Client? Client = null) : Command;

/// <summary>A client's read. The answer is <see cref="ReadAnswered"/> or <see cref="Refused"/>.</summary>
internal sealed record Read(Statement Query, View View = View.Full, Client? Client = null) : Command;

/// <summary>Drops the committed part of the log.</summary>
internal sealed record Truncate : Command;

/// <summary>The committer's decisions, for the primary.</summary>
internal sealed record Commit(IReadOnlyList<Decision> Decisions) : Command;
