using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Observing;
using ActorReplicas.Protocols;

namespace ActorReplicas.Kinds.Items.Checks;

/// <summary>No version is sent to a replica whose init covered it.</summary>
internal static class AtMostOnce
{
    public static void Inspect(Observer observer, Deliver delivery, ItemVersion sent)
    {
        if (delivery.Init?.Knowledge.Contains(sent.Item, sent.Id) == true)
            Fail(observer, delivery.Session, sent);
    }

    private static void Fail(Observer observer, Session session, ItemVersion sent) => observer.Violate(
        Check.AtMostOnce,
        $"{observer.Name(session.Sender)} should send {observer.Name(session.Receiver)} only what it lacks, but it sent "
            + $"{sent.Item} = {observer.Show(sent)}, which {observer.Name(session.Receiver)} had said it already knew. "
            + "So syncs carry data for nothing.",
        sent.Item.Name, session.Sender, session.Receiver);
}
