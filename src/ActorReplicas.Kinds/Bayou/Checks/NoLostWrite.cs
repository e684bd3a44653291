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
        observer.Violate(Check.NoLostUpdate,
            $"{observer.Name(replica)} has {state.Commits} committed and {state.Tentative.Count} tentative writes, but took " +
            $"{holding.Commits} and {holding.Tentative.Count}{(lost is null ? "" : $", {lost} among them")}.", lost, replica);
        return false;
    }
}
