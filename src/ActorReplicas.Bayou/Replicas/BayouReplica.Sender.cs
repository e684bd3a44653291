using ActorReplicas.Bayou.Sync;
using ActorReplicas.Protocols;

namespace ActorReplicas.Bayou;

// The sender keeps nothing of a session: each message that it gets says all that it needs.
internal sealed partial class BayouReplica
{
    private static string AsSender(int session) => $"session {session} as sender";

    private void Answer(int session, ChallengeMessage challenge, IEffects effects)
    {
        if (_gate is not null)
            effects.Send(new ResponseMessage(_gate.Respond(challenge.Challenge), _gate.Challenge(AsSender(session))));
    }

    private void Answer(int session, BayouInit init, IEffects effects)
    {
        if (_gate?.AdmitServer(init.Response, AsSender(session)).Objection is { } objection)
        {
            Deny($"the receiver was refused: {objection}", effects);
        }
        else
        {
            // A repeated init may be answered from a later log, and the two answers must not be spliced together.
            var answer = Log.Knowledge.MixedInto(init.Known.MixedInto((ulong)Log.Omitted));
            foreach (var (index, message) in Missing(init.Known).Index())
                effects.Send(message(new(answer, index)));
        }

        effects.Send(new CompleteMessage());
    }

    /// <summary>What the receiver lacks, in log order.</summary>
    private IEnumerable<Func<Place, LogMessage>> Missing(BayouKnowledge known)
    {
        if (Log.Checkpoint is { } checkpoint && known.Commits < checkpoint.Number)
            yield return place => new CheckpointMessage(place, checkpoint);

        foreach (var entry in Log.CommittedAfter(Math.Max(known.Commits, Log.Omitted)))
        {
            yield return known.Full.Covers(entry.Write.Id)
                ? place => new CommitNotice(place, Decision.Of(entry))
                : place => new WriteMessage(place, entry);
        }

        foreach (var write in Log.TentativeBeyond(known.Full))
            yield return place => new WriteMessage(place, new(write));
    }

    private static void Deny(string reason, IEffects effects)
    {
        effects.Reached("session between servers denied");
        effects.Observe(new SessionDenied(reason));
    }
}
