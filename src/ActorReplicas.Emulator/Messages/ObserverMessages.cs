using System.Collections.Immutable;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Messages;

internal sealed record GetStatus : Request<ObserverStatus>;

/// <param name="Groups">The connected groups of the replicas that have not retired.</param>
/// <param name="Changes">Grows whenever a replica's content or log changes.</param>
/// <param name="FirstConflictingRound">The round of the first update that was concurrent with another.</param>
/// <param name="Violations">Those found so far.</param>
internal sealed record ObserverStatus(
    ImmutableArray<ImmutableArray<int>> Groups, long Changes, int? FirstConflictingRound, ImmutableArray<Violation> Violations)
{
    /// <summary>See <see cref="RunResult.ScriptFailure"/>.</summary>
    public string? ScriptFailure { get; init; }
}

/// <summary>The answer is the groups if the replicas of each hold equal content, and otherwise null.</summary>
internal sealed record CompareContent : Request<ImmutableArray<ImmutableArray<int>>?>;

/// <summary>Asks for a hash of all that could sway a later verdict, so that a search can tell states apart.</summary>
internal sealed record GetFingerprint : Request<ulong>;

/// <summary>Rounds count from 1, and 0 ends them.</summary>
internal sealed record BeginRound(int Round) : Request;

/// <summary>Ends the measuring of staleness, so that the quiet rounds after the last update do not water it down.</summary>
internal sealed record StopStaleness : Request;

/// <summary>Something that the user should know, and that fails nothing.</summary>
internal sealed record AddNote(string Text) : Request;

internal sealed record AddViolation(string Check, string Message, string? Item = null, int? Replica = null) : Request;

/// <summary>A fault struck, or a rare path was taken.</summary>
internal sealed record AddCoverage(string Path) : Request;

/// <summary>A chance to drop the history that no replica holds and no open session can bring.</summary>
internal sealed record Forget(SessionRange Open) : Request;

/// <summary>Asks for what a replica has stored.</summary>
internal sealed record ReadRows(int Replica) : Request<IReadOnlyDictionary<string, StoredValue>>;

/// <summary>A copy that was taken of a replica.</summary>
internal readonly record struct BackupId(int Replica, string Name);

/// <summary>The answer is what the replica has stored.</summary>
internal sealed record TakeBackup(BackupId Backup) : Request<IReadOnlyDictionary<string, StoredValue>>;

/// <summary>A stopped replica gets the rows of a backup, its own or another's, or with no backup is wiped.</summary>
internal sealed record RestoreBackup(
    int Replica, BackupId? Backup, IReadOnlyDictionary<string, StoredValue> Rows, SiteNames Sites)
    : Request;

internal sealed record RetireReplica(int Replica) : Request;

internal sealed record GetMetrics : Request<IReadOnlyDictionary<string, double>>;

/// <summary>Applies the final checks, after the last settling and an audit of every replica.</summary>
internal sealed record Conclude(IReadOnlyDictionary<string, double> Metrics, TrafficSummary Traffic) : Request<RunResult>;
