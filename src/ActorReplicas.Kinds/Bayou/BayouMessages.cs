using System.Collections.Immutable;
using ActorReplicas.Bayou;
using ActorReplicas.Bayou.Access;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Protocols;

namespace ActorReplicas.Kinds.Bayou;

/// <summary>Asks a replica outside any client's session, and so without access control.</summary>
internal sealed record RunQuery(Statement Query, View View) : Request<QueryAnswer>;

/// <summary>The rows, or else why the query failed.</summary>
internal sealed record QueryAnswer(IReadOnlyList<TaggedRow> Rows, string? Failure = null);

/// <summary>Asks a replica for the writes that it has not truncated, in order.</summary>
internal sealed record GetLog : Request<ImmutableArray<LogEntry>>;

/// <summary>Asks a replica whether it has executed a write for the last time, and if not, what has come of it so far.</summary>
internal sealed record GetWriteState(WriteId Write) : Request<(bool IsStable, Outcome? Tentative)>;

/// <summary>Asks the observer for the latest write that a script gave this name, and what came of it at its commit.</summary>
internal sealed record FindWrite(string Name) : Request<(WriteId Id, Outcome? Final)?>;

/// <summary>Asks the observer for the replica that has the primary's identity, and whether another has not retired.</summary>
internal sealed record FindPrimary(int Heir) : Request<(int? Primary, bool HeirIsMember)>;

/// <summary>Tells the observer that a client keeps a revocation.</summary>
internal sealed record KeepRevocation(string Client, Revocation Revocation) : Request;

/// <summary>Asks the observer what a replica said to the latest client.</summary>
internal sealed record TakeClientAnswer : Request<Fact?>;
