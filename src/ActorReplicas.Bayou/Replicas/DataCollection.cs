using ActorReplicas.Bayou.Access;
using ActorReplicas.Bayou.Tuples;
using ActorReplicas.Protocols;

namespace ActorReplicas.Bayou;

/// <summary>Bayou for one data collection: all that its replicas have in common. Runs share it across threads.</summary>
internal sealed record DataCollection(Schema Schema) : IProtocol
{
    public string Name => "bayou";

    public Merger Merger { get; init; } = new();

    /// <summary>
    /// The site whose committer numbers the writes until a hand-over. The role goes with the identity: a backup restored under
    /// a new one cannot know which numbers were given after it was taken, so it gives none.
    /// </summary>
    public int Primary { get; init; }

    /// <summary>A replica truncates its log whenever it holds this many committed writes.</summary>
    public int TruncateAt { get; init; } = int.MaxValue;

    /// <summary>Queries, by name, that must find nothing in either view whenever a client could look.</summary>
    public IReadOnlyList<(string Name, Statement Query)> Invariants { get; init; } = [];

    /// <summary>Null when anyone may do anything.</summary>
    public AccessPolicy? Access { get; init; }

    /// <summary>Given what has been executed and what the log now says, the order to execute. Only a flaw has one.</summary>
    public Func<IEnumerable<LogEntry>, IEnumerable<LogEntry>, IEnumerable<LogEntry>>? Reorder { get; init; }

    public IReplica CreateReplica(ReplicaSetup setup) => new BayouReplica(setup, this);

    /// <summary>The paper's Figure 2: check, merge if need be, and apply, all or nothing.</summary>
    public Execution Execute(LogEntry entry, TupleStore store, MergeRun? earlier = null)
    {
        if (entry.IsRejected)
            return new(new(OutcomeKind.Rejected), UndoRecord.Nothing);
        var write = entry.Write.Body;
        var budget = SqlBudget.ForWrite();
        var conflict = default(FailedCheck);
        try
        {
            var found = write.Check is null ? null : store.Query(write.Check.Query, budget).Rows;
            if (found is null || SqlValues.SameRows(found, write.Check!.Expected))
                return new(new(OutcomeKind.Applied), store.Apply(write.Update, budget));
            conflict = new(found);
            if (write is { Merge: null, Procedure: null })
                return new(new(OutcomeKind.Skipped), UndoRecord.Nothing, conflict);

            // Nothing holds a C# procedure to giving the same again, so it always runs.
            var left = write.Procedure is null ? earlier?.Repeat(store, budget) : null;
            var merge = left is null ? new MergeRun(Merger, write, store, budget) : earlier!;
            var revised = merge.Revised;
            conflict = new(found, revised);
            var revision = revised.Aggregate(0UL, (hash, statement) => statement.MixedInto(hash));
            return new(new(OutcomeKind.Merged, RanMerge: true, revision), store.Apply(revised, left ?? budget), conflict, merge);
        }
        catch (WriteFailure failure)
        {
            var ranMerge = conflict is not null;
            var outcome = new Outcome(OutcomeKind.Failed, ranMerge, 0, failure.Message, failure.IsRefusal && !ranMerge);
            return new(outcome, UndoRecord.Nothing, conflict);
        }
    }
}

/// <summary>What one execution of a write came to, what undoes it, and its conflict if it had one.</summary>
internal readonly record struct Execution(Outcome Outcome, UndoRecord Undo, FailedCheck? Conflict = null, MergeRun? Merge = null);
