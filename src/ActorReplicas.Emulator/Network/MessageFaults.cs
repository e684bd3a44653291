using System.Collections.Immutable;
using ActorReplicas.Emulator.Messages;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Protocols;
using ActorReplicas.Stepping;

namespace ActorReplicas.Emulator.Network;

/// <summary>Decides the fate of single messages: by the script where it speaks, and otherwise by chance.</summary>
internal sealed class MessageFaults(RunSettings run)
{
    public const string Terminated = "session terminated";

    private readonly FaultSettings _faults = run.Faults;
    private readonly NetworkSettings _network = run.Network;
    private readonly bool _anyAtRandom = run.Faults.StrikeMessages;
    private readonly SeededRandom _latency = run.Random("latency");
    private readonly SeededRandom _loss = run.Random("loss");
    private readonly SeededRandom _termination = run.Random("termination");
    private readonly SeededRandom _duplication = run.Random("duplication");
    private readonly SeededRandom _reordering = run.Random("reordering");

    public void Prepare(OpenSession session)
    {
        session.Cut = session.Progress.PairIsUnavailable ? Connectivity.Unavailable : null;
        session.IsDoomed = IsExposed(session) && !_faults.TerminationPerMessage
            && _termination.Chance(TerminationOf(session));
    }

    /// <summary>Whether no message of the session can be singled out, so that batches may pass whole.</summary>
    public bool Spares(OpenSession session) => session.Transfer.Loss is null && !IsExposed(session);

    /// <summary>
    /// Draws where a doomed session is cut, evenly over its init and its answer. A sender keeps nothing from an init,
    /// so a cut there comes to the same as an answer that never leaves.
    /// </summary>
    public bool CutsBeforeAnswer(OpenSession session, ImmutableArray<SyncMessage> messages, out int cutAt)
    {
        cutAt = -1;
        if (!session.IsDoomed || !messages[^1].EndsAnswer)
            return false;
        session.IsDoomed = false;
        cutAt = _termination.Below(messages.Length + 1) - 1;
        session.IsTerminated = cutAt < 0;
        return cutAt < 0;
    }

    public string? CauseOfLoss(OpenSession session, SyncMessage message, bool cutHere)
    {
        if (session.Transfer.Loss is { } script && IsLostBy(script, session, message))
            return "lost by the script";
        if (!IsExposed(session))
            return null;
        session.IsTerminated |= cutHere || (_faults.TerminationPerMessage && _termination.Chance(TerminationOf(session)));
        return session.IsTerminated ? Terminated
            : _loss.Chance(session.Link.MessageLoss ?? _faults.MessageLoss) ? "message loss"
            : null;
    }

    public bool Duplicates(OpenSession session) => IsExposed(session) && _duplication.Chance(_faults.Duplication);

    public bool Reorders(OpenSession session) => IsExposed(session) && _reordering.Chance(_faults.Reordering);

    public TimeSpan DrawLatency(OpenSession session) =>
        session.Transfer.IsHeld ? TimeSpan.Zero : _latency.Between(LatencyOf(session).Min, LatencyOf(session).Max);

    /// <summary>How far a repeated or reordered message falls behind the others.</summary>
    public TimeSpan DrawStraggle(OpenSession session) =>
        _reordering.Between(TimeSpan.FromTicks(1), LatencyOf(session).Max + _network.Straggle);

    private static bool IsLostBy(ScriptedLoss script, OpenSession session, SyncMessage message)
    {
        if (message.Kind == MessageKind.Init)
            return false;
        var isPastCut = session.DataSent >= script.CutAfter;
        session.DataSent += message.Kind == MessageKind.Data ? 1 : 0;
        if (message.Subject is not { } subject || !script.Subjects.Contains(subject))
            return isPastCut || (script.LosesComplete && message.EndsAnswer);
        session.Progress.SubjectsLost = session.Progress.SubjectsLost.Add(subject);
        return true;
    }

    private Latency LatencyOf(OpenSession session) => session.Link.Latency ?? _network.Latency;

    private double TerminationOf(OpenSession session) => session.Link.SessionTermination ?? _faults.SessionTermination;

    private bool IsExposed(OpenSession session) =>
        (_anyAtRandom || session.Link.StrikesMessages) && session.Transfer.Exposure != Exposure.None;
}
