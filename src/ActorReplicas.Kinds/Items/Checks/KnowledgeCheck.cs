using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Observing;
using ActorReplicas.Protocols;

namespace ActorReplicas.Kinds.Items.Checks;

/// <summary>A replica claims only versions that it holds or has superseded. Nobody will send it one that it claims.</summary>
internal static class KnowledgeCheck
{
    public static void Inspect(Observer observer, ItemHistory item, int replica, VersionRecord record, IKnowledge claims)
    {
        var held = item.HeldAt(replica);
        if (item.Covers(held, record.Dot) || !claims.Contains(item.Key, record.Version.Id))
            return;
        observer.Violate(Check.Knowledge,
            $"{observer.Name(replica)} claims to know {item.Key} = {observer.Show(record)}, but holds "
            + $"{observer.Show(held)} of it.", item.Key.Name, replica);
    }

    public static void IdWasReused(
        Observer observer, ItemHistory item, int replica, ItemVersion version, VersionRecord earlier) =>
        observer.Violate(Check.Knowledge, $"{observer.Name(replica)} has {item.Key} = {observer.Show(version)}, but that version "
            + $"number was already used for {observer.Show(earlier)}.", item.Key.Name, replica);

    public static void VersionIsUnknown(Observer observer, ItemHistory item, int replica, ItemVersion version) =>
        observer.Violate(Check.Knowledge,
            $"{observer.Name(replica)} has {item.Key} = {observer.Show(version)}, which no update or "
            + "conflict gave rise to.", item.Key.Name, replica);
}
