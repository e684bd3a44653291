using System.Collections.Immutable;
using ActorReplicas.Emulator.Settings;
using Akka.Actor;

namespace ActorReplicas.Emulator.Network;

/// <summary>Who can reach whom right now.</summary>
internal sealed class Connectivity(RunSettings run, ITimeProvider clock)
{
    public const string Unavailable = "replica unavailable";
    public const string Offline = "replica offline";

    private readonly bool[] _stopped = [.. Enumerable.Repeat(true, run.Roster.Count)];
    private readonly bool[] _offline = new bool[run.Roster.Count];
    private readonly int[] _side = new int[run.Roster.Count];
    private readonly HashSet<(int From, int To)> _blocked = [];

    public Availability Availability { get; } = new(run, clock);

    public void SetStopped(int replica, bool stopped) => _stopped[replica] = stopped;

    public void SetOffline(int replica, bool offline) => _offline[replica] = offline;

    /// <summary>Replaces any earlier partition. Replicas in no group form one more.</summary>
    public void Partition(IEnumerable<IEnumerable<int>> groups)
    {
        Array.Clear(_side);
        foreach (var (index, group) in groups.Index())
        {
            foreach (var replica in group)
                _side[replica] = index + 1;
        }
    }

    public void SetBlocked(int from, int to, bool blocked) =>
        _ = blocked ? _blocked.Add((from, to)) : _blocked.Remove((from, to));

    public void Heal()
    {
        Partition([]);
        _blocked.Clear();
    }

    public void LiftAllFaults()
    {
        Heal();
        Array.Clear(_offline);
        Availability.IsLifted = true;
    }

    /// <summary>Why a message cannot get from one replica to another, or null if it can.</summary>
    public string? Obstacle(int from, int to, bool heedsOutages = true)
    {
        if (_stopped[from] || _stopped[to])
            return "a replica stopped";
        if (_offline[from] || _offline[to])
            return Offline;
        if (_side[from] != _side[to])
            return "partition";
        if (_blocked.Count > 0 && _blocked.Contains((from, to)))
            return "one-way block";
        return heedsOutages && (Availability.IsInOutage(from) || Availability.IsInOutage(to)) ? Unavailable : null;
    }

    public bool CanSync(int first, int second) => Obstacle(first, second) is null && Obstacle(second, first) is null;

    public ImmutableArray<bool> DrawAvailableForRound() =>
        [.. _stopped.Select((isStopped, replica) => Availability.DrawForRound(replica) && !isStopped && !_offline[replica])];
}
