using ActorReplicas.Bayou.Sync;
using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Observing;

namespace ActorReplicas.Kinds.Bayou.Checks;

/// <summary>No write is sent to a replica whose init covered it. A commit notice is all that such a replica needs.</summary>
internal static class WriteAtMostOnce
{
    public static void Inspect(Observer observer, Report report)
    {
        if (report.Delivery is not { Init: BayouInit init, Session: var session } delivery)
            return;
        foreach (var write in delivery.Messages.OfType<WriteMessage>().Select(message => message.Entry.Write))
        {
            if (!init.Known.Full.Covers(write.Id))
                continue;
            var message = Complaint.Of(
                expected: $"{observer.Name(session.Sender)} to send only what {observer.Name(session.Receiver)} lacks",
                happened: $"it sent {write.Describe(observer.Sites.NameOf)}, which the receiver had said it has",
                why: "A sync must cost no more than what is new");
            observer.Violate(Check.AtMostOnce, message, write.Body.Name, session.Sender, session.Receiver);
        }
    }
}
