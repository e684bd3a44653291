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
            $"{observer.Name(replica)} should claim to know only versions that it holds or has replaced, but it claims "
                + $"{item.Key} = {observer.Show(record)} and holds {observer.Show(held)} of {item.Key}. Peers send only what is "
                + "not claimed, so it will never get that version.",
            item.Key.Name, replica);
    }

    public static void IdWasReused(
        Observer observer, ItemHistory item, int replica, ItemVersion version, VersionRecord earlier) => observer.Violate(
        Check.Knowledge,
        $"Each version should have a number of its own, but {observer.Name(replica)} has {item.Key} = {observer.Show(version)}, "
            + $"and that number was already used for {observer.Show(earlier)}. So a replica that has one of the two will take "
            + "the other for known, and never get it.",
        item.Key.Name, replica);

    public static void VersionIsUnknown(
        Observer observer, ItemHistory item, int replica, ItemVersion version) => observer.Violate(
        Check.Knowledge,
        $"Every version should come from a write or from resolving a conflict, but {observer.Name(replica)} has {item.Key} = "
            + $"{observer.Show(version)}, which came from neither. So the protocol has made data up, or damaged it.",
        item.Key.Name, replica);
}
