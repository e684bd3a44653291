using ActorReplicas.Emulator.Observing;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Kinds.Items.Merging;
using ActorReplicas.Protocols;

namespace ActorReplicas.Kinds.Items.Checks;

/// <summary>Judges what new versions contain, where the other checks judge only which versions there are.</summary>
internal sealed class ContentJudge(Observer observer, MergeRules rules)
{
    private readonly MergeStory _story = new(observer, rules);

    private bool KeepsEdits => rules.Promises.Contains(MergeRules.KeepsEdits);

    /// <param name="change">A user's write, which made <see cref="Transition.Created"/>.</param>
    /// <param name="editedFrom">For an edit of siblings, their resolution.</param>
    public void InspectWrite(in Transition change, Content? editedFrom)
    {
        var written = change.Created!;
        if (KeepsEdits)
        {
            var ledger = LedgerOf(change.Before);
            if (editedFrom is not null)
                ledger = InspectEdits(change, change.Before, editedFrom, ledger);
            written.Edits = written.Content.IsDeleted
                ? ledger.AfterDelete(written.Past)
                : AfterWrite(ledger, change, editedFrom is null ? [.. change.Before.Select(held => held.Content)] : [editedFrom]);
        }

        InspectValue(change.Replica, written, change.Before, isMerge: false);
    }

    /// <param name="change">A resolution, which made <see cref="Transition.Created"/>.</param>
    public void InspectMerge(in Transition change)
    {
        var merged = change.Created!;
        var parents = change.Dropped;
        var siblings = parents
            .Where(parent =>
                !Array.Exists(parents, other => other.Covers.Contains(parent.Dot) && !parent.Covers.Contains(other.Dot)))
            .OrderBy(parent => parent.Version.Id.Packed)
            .ToArray();
        if (rules.Promises.Count > 0)
            observer.Coverage.Add(MergeRules.MergeChecked);
        if (KeepsEdits)
            merged.Edits = InspectEdits(change, siblings, merged.Content, LedgerOf(parents));
        InspectValue(change.Replica, merged, siblings, isMerge: true);
        if (rules.Promises.Contains(MergeRules.OrderIndependent) && siblings.Length > 1
            && !observer.HasViolated(MergeRules.OrderIndependent))
            new OrderIndependence(observer, rules, _story, change.Replica).Inspect(change.Item, siblings, merged.Content);
    }

    /// <summary>A version that an earlier run stored has not met this run's invariants yet.</summary>
    public void InspectStored(int replica, VersionRecord stored) => InspectValue(replica, stored, [], isMerge: false);

    public void Take(int replica, ResolverFailed failed)
    {
        var item = failed.Siblings[0].Item.Name;
        observer.Trace(
            TraceKind.Error, replica, $"keeps the siblings of {item}, because the resolver failed: {failed.Failure}", item);
        if (rules.Promises.Count == 0)
            observer.ScriptFailed($"The resolver failed, so siblings were kept: {failed.Failure}");
        else
            observer.Violate(MergeRules.ResolverError, _story.OfFailure(replica, failed.Siblings, failed.Failure), item, replica);
    }

    public void Take(int replica, EditFailed failed) => observer.Violate(
        MergeRules.EditError,
        $"The edit {failed.Edit.Name} should change {failed.Edit.Item} at {observer.Name(replica)}, but it failed: "
            + $"{failed.Failure}"
            + MergeStory.Lines([("doc", failed.Document)]),
        failed.Edit.Item.Name, replica);

    private static EditLedger LedgerOf(VersionRecord[] parents) =>
        parents.Aggregate(EditLedger.Empty, (ledger, parent) => ledger.Union(parent.Edits ?? EditLedger.Empty));

    private EditLedger AfterWrite(EditLedger ledger, in Transition change, Content[] replaced)
    {
        var write = new PartEdit(change.Created!.Dot, change.Created.Past, null);
        var initial = DocumentParts.Of(rules.Documents?.Initial is { } json ? JsonValues.Parse(json) : null);

        // A write that follows a delete starts afresh. To a resolver whose base is older than the delete, that looks like an edit
        // of every part.
        var isFreshStart = change.Before.Any(held => held.Content.IsDeleted)
            || (change.Before.Length == 0 && change.Item.Purged.Size > 0);
        if (isFreshStart)
            ledger = ledger.Excusing(write, initial.Keys.Append(""));

        var before = replaced.DefaultIfEmpty(Content.Deleted)
            .Select(content => content.IsDeleted ? initial : DocumentParts.Of(content.Value));
        return ledger.AfterWrite(write, before, DocumentParts.Of(change.Created.Content.Value));
    }

    private EditLedger InspectEdits(in Transition change, VersionRecord[] siblings, Content result, EditLedger ledger)
    {
        var (lost, excused) = ledger.Compare(DocumentParts.Of(result.Value));
        if (lost.Count > 0 && !observer.HasViolated(MergeRules.KeepsEdits))
        {
            var message = _story.OfLostEdit(change.Replica, Array.ConvertAll(siblings, sibling => sibling.Version), result, lost);
            observer.Violate(MergeRules.KeepsEdits, message, change.Item.Key.Name, change.Replica);
        }

        return ledger.Excusing(new PartEdit(change.Created!.Dot, change.Created.Past, null), excused);
    }

    private void InspectValue(int replica, VersionRecord made, VersionRecord[] parents, bool isMerge)
    {
        if (made.Content.IsDeleted || observer.HasViolated(MergeRules.Invariant)
            || rules.Documents?.Broken(made.Version) is not var (name, how))
            return;

        var versions = Array.ConvertAll(parents, parent => parent.Version);
        var lines = isMerge ? _story.Sides(versions, made.Content) : MergeStory.Lines(
            [.. versions.Select(old => ("before", old.Content.Json)), ("value", made.Content.Json)]);
        observer.Violate(
            MergeRules.Invariant,
            $"The invariant {name} should hold of every value, but "
                + $"{(isMerge ? "after a merge " : "")}{observer.Name(replica)} has a "
                + $"value of {made.Version.Item} for which {how}.{lines}",
            made.Version.Item.Name, replica);
    }
}
