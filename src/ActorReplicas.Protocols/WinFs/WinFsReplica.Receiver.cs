namespace ActorReplicas.Protocols.WinFs;

/// <summary>The receiver's end of a session.</summary>
internal sealed partial class WinFsReplica
{
    // The answers being received, newest first. There is seldom more than one.
    private PullProgress? _pulls;

    public void Pull(int session, IEffects effects) => effects.Send(new WinFsInit(Known, Table.InConflict));

    public void Receive(int session, SyncMessage message, IEffects effects)
    {
        TrackChanges(effects);
        PullProgress progress;
        switch (message)
        {
            case WinFsData data:
                progress = ProgressOf(session, data.Answer);
                progress.Count(data);
                Accept(data.Copy, effects);
                break;
            case WinFsComplete complete:
                progress = ProgressOf(session, complete.Answer);
                progress.Complete = complete;
                break;
            default:
                AnswerInit((WinFsInit)message, effects);
                return;
        }

        if (_rules.MayMergeKnowledge(progress))
            MergeKnowledge(progress, effects);
    }

    public void Close(int session, IEffects effects)
    {
        if (PullProgress.Remove(ref _pulls, session))
            return;
        effects.Reached("incomplete session");
        _rules.AfterIncompleteSession(Table, Known);
        Save(effects);
    }

    private PullProgress ProgressOf(int session, Answer answer)
    {
        // A version's predecessors may cover a purged tombstone, so what is forgotten must travel with every message.
        if (answer.Forgotten.Size > 0)
            Forgotten = answer.Forgotten.Union(Forgotten);
        return PullProgress.Find(_pulls, session, answer) ?? (_pulls = new PullProgress(session, answer.Number, _pulls));
    }

    /// <summary>Rules 3 and 4.</summary>
    private void Accept(Copy arriving, IEffects effects)
    {
        var version = arriving.Version;
        if (_knowledge.Contains(version.Id))
        {
            effects.Reached("known version ignored");
            return;
        }

        _arrived.Add(version.Id);
        if (!Table.TryAdd(arriving) && !Table.TrySucceed(arriving, _knowledge))
            Reconcile(arriving, effects);
    }

    private void Reconcile(Copy arriving, IEffects effects)
    {
        var item = arriving.Version.Item;
        var held = Table.Copies(item, _knowledge);
        foreach (var copy in held)
        {
            if (copy.Supersedes(arriving.Version))
            {
                effects.Reached("version ignored by explicit predecessors");
                return;
            }
        }

        var copies = _policy.Admit(held, arriving, effects);
        if (_policy.Resolve(copies, NextId, effects) is { } resolution)
            Supersede([.. held, arriving], resolution);
        else
            Table.Set(item, copies);
    }

    private void MergeKnowledge(PullProgress progress, IEffects effects)
    {
        var complete = progress.Complete!;
        var theirs = complete.Answer.Knowledge;
        if (complete.Inventory is { } inventory)
            DropGivenUp(inventory, theirs, effects);

        // The sender knows all that it sent. Only what came in other sessions needs adding by itself.
        var others = 0;
        for (var i = 0; i < _arrived.Count; i++)
        {
            if (!theirs.Contains(_arrived[i]))
                _arrived[others++] = _arrived[i];
        }

        _arrived.RemoveRange(others, _arrived.Count - others);
        _knowledge = _knowledge.Union(theirs);
        Table.Settle(Known, alsoCovered: theirs); // Rule 6.
    }

    /// <summary>Rules 7 and 8.</summary>
    private void DropGivenUp(Inventory inventory, Knowledge theirs, IEffects effects)
    {
        foreach (var item in inventory.IsFull ? Table.Items.ToList() : [.. inventory.Held.Keys])
        {
            var senderHolds = inventory.Held.GetValueOrDefault(item, []);
            var held = Table.Copies(item, _knowledge);
            var kept =
                Array.FindAll(held, copy => !theirs.Contains(copy.Version.Id) || !_policy.IsGivenUp(copy.Version, senderHolds));
            if (kept.Length == held.Length)
                continue;
            Table.Set(item, kept);
            effects.Observe(new ItemChanged(item));
            effects.Reached(inventory.IsFull ? "deleted by full enumeration" : "given-up sibling dropped");
        }
    }
}
