using ActorReplicas.Emulator.Settings;
using ActorReplicas.Stepping;
using Akka.Actor;

namespace ActorReplicas.Emulator.Network;

/// <summary>
/// Each replica is available for a given share of the time. Without an outage length that is drawn afresh for each round or
/// sync. With one, a replica goes up and down for exponential spells, worked out only when someone asks.
/// </summary>
internal sealed class Availability(RunSettings run, ITimeProvider clock)
{
    private readonly double _share = run.Faults.Availability;
    private readonly TimeSpan? _outage = run.Faults.Availability < 1 ? run.Faults.Outage : null;
    private readonly SeededRandom _random = run.Random("availability");
    private readonly Dictionary<int, (bool IsDown, TimeSpan AsOf)> _last = [];

    public bool IsLifted { get; set; }

    public bool DrawForRound(int replica) => _outage is null ? Draw() : !IsInOutage(replica);

    public bool DrawPair() => _outage is not null || (Draw() & Draw());

    public bool IsInOutage(int replica)
    {
        if (_outage is not { } outage || IsLifted)
            return false;

        var now = clock.MonotonicClock;
        // The two-state chain forgets where it was at this rate, so one draw stands for any number of spells.
        var remembers = _last.TryGetValue(replica, out var last)
            && (last.AsOf == now || _random.Exponential() * outage.Ticks * _share > (now - last.AsOf).Ticks);
        var isDown = remembers ? last.IsDown : !Draw();
        _last[replica] = (isDown, now);
        return isDown;
    }

    private bool Draw() => IsLifted || !_random.Chance(1 - _share);
}
