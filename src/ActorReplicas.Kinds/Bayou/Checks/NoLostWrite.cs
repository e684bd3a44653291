using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Observing;

namespace ActorReplicas.Kinds.Bayou.Checks;

/// <summary>
/// A replica's real log, after a crash too, has the writes and the commits that it was seen to take, and no others.
/// </summary>
internal static class NoLostWrite
{
    public static bool Audit(Observer observer, WriteHistory history, int replica, ReplicaState state)
    {
        var holding = history.At(replica);
        if (state.Commits == holding.Commits && holding.Tentative.SequenceEqual(state.Tentative))
            return true;
        var lost = holding.Tentative.Except(state.Tentative).Select(history.Describe).FirstOrDefault();
        var message = Complaint.Of(
            expected: $"{observer.Name(replica)} to have the {holding.Commits} committed and " +
                $"{holding.Tentative.Count} tentative writes that it took",
            happened: $"its log has {state.Commits} and {state.Tentative.Count}{(lost is null ? "" : $", without {lost}")}",
            why: "A replica must keep just what it has taken, through a crash too, since it may have the only copy");
        observer.Violate(Check.NoLostUpdate, message, lost, replica);
        return false;
    }
}
