using ActorReplicas.Bayou.Sync;
using ActorReplicas.Emulator.Actors;
using ActorReplicas.Emulator.Checks;

namespace ActorReplicas.Emulator.Bayou.Checks;

/// <summary>No write is sent to a replica whose init covered it. A commit notice is all that such a replica needs.</summary>
internal static class WriteAtMostOnce
{
    public static void Inspect(Observer observer, Report report)
    {
        if (report.Session is not { Init: BayouInit init } session)
            return;
        foreach (var write in report.Messages.OfType<WriteMessage>().Select(message => message.Entry.Write))
        {
            if (!init.Known.Full.Covers(write.Id))
                continue;
            var message = $"{observer.Name(session.Sender)} sent {write.Describe(observer.Run.Sites.NameOf)} to "
                + $"{observer.Name(session.Receiver)}, whose init covered it.";
            observer.Violate(Check.AtMostOnce, message, write.Body.Name, session.Sender, session.Receiver);
        }
    }
}
