using ActorReplicas.Bayou.Sync;
using ActorReplicas.Protocols;

namespace ActorReplicas.Bayou;

internal sealed partial class BayouReplica
{
    private readonly Dictionary<int, Inbox> _pulls = [];

    public void Pull(int session, IEffects effects)
    {
        _pulls[session] = new() { IsOpen = _gate is null };
        effects.Send(_gate is null
            ? new BayouInit(Log.Knowledge, [])
            : new ChallengeMessage(_gate.Challenge(AsReceiver(session))));
    }

    public void Receive(int session, SyncMessage message, IEffects effects)
    {
        // A session that began before a crash has no inbox, and what it brings may not fit the log as it is now.
        var inbox = _pulls.GetValueOrDefault(session);
        switch (message)
        {
            case ChallengeMessage challenge: Answer(session, challenge, effects); break;
            case BayouInit init: Answer(session, init, effects); break;
            case FarewellMessage: effects.Send(new CompleteMessage()); break;
            case ResponseMessage response when inbox is { IsOpen: false, Sender: null }: Open(session, response, effects); break;
            case LogMessage entry when inbox is { IsOpen: true }: Take(inbox, entry, effects); break;
        }
    }

    public void Close(int session, IEffects effects)
    {
        if (_pulls.Remove(session, out var inbox) && inbox.HasGap)
            effects.Reached("writes after a gap dropped");
    }

    private static string AsReceiver(int session) => $"session {session} as receiver";

    private void Open(int session, ResponseMessage response, IEffects effects)
    {
        var verdict = _gate!.AdmitServer(response.Response, AsReceiver(session));
        if (verdict.Accepted is { } proof)
        {
            _pulls[session] = new() { IsOpen = true, Sender = proof.Certificate };
            effects.Send(new BayouInit(Log.Knowledge, _gate.Respond(response.Challenge)));
            return;
        }

        _pulls.Remove(session);
        Deny($"the sender was refused: {verdict.Objection}", effects);
        effects.Send(new FarewellMessage());
    }

    private void Take(Inbox inbox, LogMessage arrived, IEffects effects)
    {
        foreach (var message in inbox.InOrder(arrived))
        {
            if (inbox.Sender is { } sender && _gate!.IsRevoked(sender))
            {
                Deny($"a revocation of '{sender.Name}' ended the session", effects);
                inbox.IsOpen = false;
            }
            else if (!Take(message, effects))
            {
                // Only a replica restored under its old identity makes vectors claim a write that the log lacks.
                effects.Reached("commit of an unknown write");
                inbox.IsOpen = false;
            }

            if (!inbox.IsOpen)
                return;
        }
    }

    // Another session may have brought the same since this one began.
    private bool Take(LogMessage message, IEffects effects)
    {
        switch (message)
        {
            case CheckpointMessage { Checkpoint: var checkpoint } when checkpoint.Number > Log.Knowledge.Commits:
                Log.Install(checkpoint, effects);
                effects.Reached("checkpoint installed");
                if (Log.Tentative.Count > 0)
                    effects.Reached("tentative writes redone over a checkpoint");
                effects.Observe(new CheckpointInstalled(checkpoint.Number));
                EndRevokedSessions(effects);
                return true;
            case WriteMessage { Entry: var entry }:
                if (!Log.Knowledge.Full.Covers(entry.Write.Id))
                {
                    effects.Observe(new WriteReceived(entry.Write));
                    Add(entry.Write, effects);
                }

                return entry.Number == 0 || Learn(Decision.Of(entry), effects);
            case CommitNotice notice:
                return Learn(notice.Decision, effects);
            default:
                return true;
        }
    }
}
