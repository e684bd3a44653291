using System.Collections.Immutable;
using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Observing;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Protocols;

namespace ActorReplicas.Kinds.Items.Checks;

/// <summary>
/// Works out from before and after what a replica did to an item, records it in the history, and has it checked.
/// </summary>
internal sealed class ChangeInterpreter(Observer observer, Histories histories, ContentJudge? contents)
{
    public long Conflicts { get; private set; }

    /// <summary>By the group of the replica that found them.</summary>
    public long[] ConflictsByGroup { get; } = new long[Math.Max(1, observer.Run.Roster.Groups.Count)];

    public long IdenticalConflicts { get; private set; }

    public static bool IsUnchanged(VersionRecord[] before, ImmutableArray<ItemVersion> held)
    {
        if (before.Length != held.Length)
            return false;
        for (var i = 0; i < before.Length; i++)
        {
            if (before[i].Version.Fingerprint != held[i].Fingerprint)
                return false;
        }

        return true;
    }

    /// <param name="report">The input, with an edit replaced by the update that it came to.</param>
    /// <param name="reading">What the replica then held.</param>
    /// <param name="edited">The edit, if the input was one.</param>
    public void Read(Report report, in ItemReading reading, Edited? edited = null)
    {
        var item = histories[reading.Item];
        var before = item.HeldAt(report.Replica);
        if (report.Command is not Update && !reading.Conflict && IsUnchanged(before, reading.Held))
            return;

        // By far the commonest case, and one that no check can object to: a successor simply takes the place of what was held.
        if (!reading.Conflict && reading.Held is [var only] && only == reading.Arrived && item.Deleted is null
            && item.Find(only.Id) is { } record && record.Version == only
            && (before.Length == 0 || (before.Length == 1 && record.Past.Contains(before[0].Dot))))
        {
            Hold(report, item, record.Alone);
            return;
        }

        Judge(report, Interpret(report, reading, item, before), edited);
    }

    /// <summary>Takes a stored replica's versions as the starting point.</summary>
    public void Adopt(ItemHistory item, int replica, ImmutableArray<ItemVersion> held)
    {
        VersionRecord[] records = [.. held.Select(version => Identify(item, replica, version))];
        foreach (var record in records.Where(record => record.Holders == 0))
            contents?.InspectStored(replica, record);
        histories.Place(item, replica, records);
    }

    private Transition Interpret(Report report, in ItemReading reading, ItemHistory item, VersionRecord[] before)
    {
        var replica = report.Replica;
        var isUpdate = report.Command is Update update && update.Item == item.Key;
        var arrived = reading.Arrived is { } version ? Identify(item, replica, version) : null;
        var after = new VersionRecord?[reading.Held.Length];
        var next = 0;
        for (var i = 0; i < after.Length; i++)
        {
            // Siblings mostly stay, and in their order.
            if (next < before.Length && before[next].Version == reading.Held[i])
            {
                after[i] = before[next++];
                continue;
            }

            after[i] = Match(item, reading.Held[i]) is { } known && (!isUpdate || before.Contains(known)) ? known : null;
            next = Math.Max(next, Array.IndexOf(before, after[i]) + 1);

            // A protocol may keep what arrives aside and apply it later.
            if (arrived is null && after[i] is { } late && !before.Contains(late))
                arrived = late;
        }

        VersionRecord? created = null;
        var isArrivalKept = arrived is not null && after.Contains(arrived);
        for (var i = 0; i < after.Length; i++)
        {
            if (after[i] is not null)
                continue;
            if (report.Command is null && report.Session is null)
                KnowledgeCheck.VersionIsUnknown(observer, item, replica, reading.Held[i]);
            after[i] = created =
                Create(item, replica, reading.Held[i], isUpdate ? before : Transition.Without(before, arrived, after));
        }

        var isConflict = !isUpdate && (reading.Conflict || created is not null || (isArrivalKept && after.Length > 1));
        return new Transition(item, replica, before, after is [{ } only] ? only.Alone : after as VersionRecord[],
            isArrivalKept || isConflict ? arrived : null, created, isConflict);
    }

    private void Judge(Report report, in Transition change, Edited? edited)
    {
        var item = change.Item;
        if (change.IsConflict)
            CountConflict(report, change);
        var coversMore = report.Command is Purge ? Purge(change) : change.IsConflict && change.Created is null && Absorb(change);
        if (change.Created is { } resolution && change.IsConflict && observer.IsTracing)
            observer.Trace(
                TraceKind.Resolve, change.Replica, $"resolves {item.Key} to {observer.Show(resolution)}", item.Key.Name);

        Hold(report, item, change.After, isTold: change.Created is not null || change.IsConflict);
        if (coversMore)
            histories.Reassess(item);
        if (report.Command is Update update && update.Item == item.Key)
            CountUpdate(change, edited);
        else if (change is { Created: not null, IsConflict: true })
            contents?.InspectMerge(change);

        NoResurrection.Inspect(observer, change);
        ConflictAccuracy.Inspect(observer, change);
        NoLostUpdate.Inspect(observer, change);
    }

    private void CountUpdate(in Transition change, Edited? edited)
    {
        var item = change.Item;
        observer.Updates++;
        if (change.Created is not { } record)
        {
            NoLostUpdate.UpdateWasNotKept(observer, item, change.Replica);
            return;
        }

        if (observer.Round > 0 && observer.FirstConflictingRound is null
            && !record.Covers.Union(item.Purged).Covers(item.Updates))
            observer.FirstConflictingRound = observer.Round;
        histories.Updated(item, change.Replica, record);
        observer.Sink?.Write(
            new TraceEvent(observer.Now, TraceKind.Update, change.Replica, $"writes {item.Key} = {observer.Show(record)}")
            {
                Item = item.Key.Name,
                Cause = edited is not null ? ItemSteps.EditCause + edited.Name : record.Content.IsDeleted ? "delete" : null,
            });
        contents?.InspectWrite(change, edited?.Resolution);
    }

    private void CountConflict(Report report, in Transition change)
    {
        var arrived = change.Arrived;
        var key = change.Item.Key.Name;
        var isIdentical = arrived is not null
            && Array.Exists(change.Before, held => held.Content.Equals(arrived.Content) && held.IsConcurrentWith(arrived));
        Conflicts++;
        ConflictsByGroup[observer.Run.Roster.GroupOf(change.Replica)]++;
        IdenticalConflicts += isIdentical ? 1 : 0;
        observer.Hash((ulong)Conflicts);
        observer.Run.Tester?.Tell(new ObservedConflict(observer.Now, observer.Name(change.Replica), key, isIdentical), null);
        if (observer.IsTracing)
        {
            observer.Trace(TraceKind.Conflict, change.Replica, $"finds {(isIdentical ? "an identical" : "a")} conflict on {key}: "
                + $"{observer.Show(arrived?.Alone ?? [])} against its own {observer.Show(change.Before)}", key,
                report.Session?.Sender);
        }
    }

    private bool Absorb(in Transition change)
    {
        var any = false;
        foreach (var loser in change.Dropped)
        {
            if (Array.Find(change.After,
                kept => kept.Content.Equals(loser.Content) && kept.IsConcurrentWith(loser)) is not { } winner)
                continue;
            if (!winner.Covers.Covers(loser.Covers))
            {
                change.Item.Absorb(winner, loser);
                any = true;
            }

            if (observer.IsTracing)
                observer.Trace(
                    TraceKind.Absorb, change.Replica, $"lets {observer.Show(winner)} absorb its twin", change.Item.Key.Name);
        }

        return any;
    }

    private static bool Purge(in Transition change)
    {
        foreach (var tombstone in change.Dropped.Where(dropped => dropped.Content.IsDeleted))
            change.Item.Purge(change.Replica, tombstone);
        return true;
    }

    private void Hold(Report report, ItemHistory item, VersionRecord[] records, bool isTold = false)
    {
        histories.Hold(item, report.Replica, records);
        observer.Hash((ulong)report.Replica
            + (records.Length == 0 ? item.Key.Fingerprint : records[0].Version.Fingerprint + (ulong)records.Length));
        if (!isTold && observer.IsTracing)
            observer.Trace(TraceKind.Learn, report.Replica, $"now holds {item.Key} = {observer.Show(records)}", item.Key.Name,
                report.Session?.Sender);
    }

    private static VersionRecord? Match(ItemHistory item, ItemVersion version) =>
        item.Find(version.Id) is { } record && record.Version.Fingerprint == version.Fingerprint ? record : null;

    private VersionRecord Identify(ItemHistory item, int replica, ItemVersion version)
    {
        if (Match(item, version) is { } record)
            return record;
        if (item.Find(version.Id) is null)
            KnowledgeCheck.VersionIsUnknown(observer, item, replica, version);
        return Create(item, replica, version, []);
    }

    private VersionRecord Create(ItemHistory item, int replica, ItemVersion version, VersionRecord[] parents)
    {
        if (item.Find(version.Id) is { Holders: > 0 } earlier)
            KnowledgeCheck.IdWasReused(observer, item, replica, version, earlier);
        histories.Touch(item);
        return item.Create(version, parents);
    }
}
