using ActorReplicas.Protocols;

namespace ActorReplicas.Bayou;

/// <summary>The replica took a write from a client, whose session is now <paramref name="Client"/>.</summary>
internal sealed record WriteAccepted(Write Write, Client? Client) : Fact;

/// <summary>The replica answered a read for a client, whose session is now <paramref name="Client"/>.</summary>
internal sealed record ReadAnswered(IReadOnlyList<TaggedRow> Rows, View View, Client? Client) : Fact;

internal enum RefusalCause
{
    Sql,
    Guarantee,
    Access,
}

/// <summary>The replica turned a client's read or write away.</summary>
internal sealed record Refused(RefusalCause Cause, string Reason) : Fact;

/// <summary>A write that was new to the replica came by anti-entropy.</summary>
internal sealed record WriteReceived(Write Write) : Fact;

/// <summary>A write was executed, for the first time or again.</summary>
internal sealed record WriteExecuted(Write Write, Outcome Outcome, FailedCheck? Conflict) : Fact;

/// <summary>The replica learned a write's commit number.</summary>
internal sealed record WriteCommitted(LogEntry Entry) : Fact;

/// <summary>A committed write has been executed for the last time.</summary>
internal sealed record WriteStable(LogEntry Entry, Outcome Outcome) : Fact;

internal sealed record RolledBack(int Writes) : Fact;

/// <summary>The replica took another's checkpoint in place of the writes up to a commit number.</summary>
internal sealed record CheckpointInstalled(long Number) : Fact;

/// <summary>The replica dropped its writes up to a commit number.</summary>
internal sealed record LogTruncated(long Number) : Fact;

/// <summary>An invariant's query found rows, or failed.</summary>
internal sealed record InvariantBroken(string Name, View View, string Found) : Fact;

/// <summary>The primary has these writes for its committer, in the order that it received them.</summary>
internal sealed record CommitWanted(IReadOnlyList<Write> Writes) : Fact;

/// <summary>The replica has the commit of a hand-over to itself, so its committer starts from here.</summary>
internal sealed record BecamePrimary(CommitterStart Start) : Fact;

/// <summary>Access control refused or ended a session, with a client or another server.</summary>
internal sealed record SessionDenied(string Reason) : Fact;
