using ActorReplicas.Emulator.Network;
using ActorReplicas.Protocols;

namespace ActorReplicas.Emulator.Checks.Items;

/// <summary>No version is sent to a replica whose init covered it.</summary>
internal static class AtMostOnce
{
    public static void Inspect(Observer observer, Session session, ItemVersion sent)
    {
        if (session.Init?.Knowledge.Contains(sent.Item, sent.Id) == true)
            Fail(observer, session, sent);
    }

    private static void Fail(Observer observer, Session session, ItemVersion sent) => observer.Violate(
        Check.AtMostOnce,
        $"{observer.Name(session.Sender)} sent {sent.Item} = {observer.Show(sent)} to {observer.Name(session.Receiver)}, whose "
            + "init covered it.",
        sent.Item.Name, session.Sender, session.Receiver);
}
