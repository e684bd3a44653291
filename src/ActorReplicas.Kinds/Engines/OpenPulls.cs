using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Network;
using ActorReplicas.Emulator.Observing;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;

namespace ActorReplicas.Kinds.Engines;

/// <summary>What each open pull has to bring, and the check that it ends and says so.</summary>
internal sealed class OpenPulls(Observer observer)
{
    // Null once the pull is done.
    private readonly Dictionary<int, Knowledge?> _owed = [];

    public void Begin(Session session, Knowledge owed) => _owed[session.Id] = owed;

    /// <summary>What the puller must now know, or null if it has said so before.</summary>
    public Knowledge? Done(Session session)
    {
        if (_owed.GetValueOrDefault(session.Id) is not { } owed)
            return null;
        _owed[session.Id] = null;
        observer.Coverage.Add("pull done");
        return owed;
    }

    public void Close(Session session, string? fault)
    {
        if (!_owed.Remove(session.Id, out var unpaid))
            return;
        if (fault == Fabric.TooManyTurns)
            Fail(session, $"end, but the two were still answering each other after {Words.Count(Fabric.MaxTurns, "turn")}");
        else if (unpaid is not null && fault is null)
            Fail(session, "be done, since no fault struck it. But it fell silent without saying so");
    }

    public void Flooded(Session session, int by) =>
        Fail(session, $"end, but {observer.Name(by)} sent over {Words.Count(EngineHost.MostMessages, "message")} in it");

    public void Forget(SessionRange open)
    {
        foreach (var ended in _owed.Keys.Where(session => session < open.Oldest))
            _owed.Remove(ended);
    }

    private void Fail(Session session, string should) => observer.Violate(
        EngineJudge.Liveness,
        $"A pull by {observer.Name(session.Receiver)} from {observer.Name(session.Sender)} should {should}.",
        null, session.Receiver, session.Sender);
}
