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
    private readonly (double Share, TimeSpan? Outage)[] _wanted = [.. Enumerable.Range(0, run.Roster.Count).Select(run.FaultsOf)
        .Select(faults => (faults.Availability, faults.Availability < 1 ? faults.Outage : null))];

    private readonly SeededRandom _random = run.Random("availability");

    // The latest moment of which each replica's state has been drawn. One in the future is the start of its next outage.
    private readonly (bool IsDown, TimeSpan AsOf)?[] _last = new (bool, TimeSpan)?[run.Roster.Count];

    public bool IsLifted { get; set; }

    public bool DrawForRound(int replica) => DrawUnlessInSpells(replica) && !IsInOutage(replica);

    public bool DrawPair(int one, int other) => DrawUnlessInSpells(one) & DrawUnlessInSpells(other);

    public bool IsInOutage(int replica)
    {
        if (_wanted[replica] is not (var share, { } outage) || IsLifted)
            return false;

        var now = clock.MonotonicClock;
        var last = _last[replica];
        if (last?.AsOf > now)
            return false;

        // The two-state chain forgets where it was at this rate, so one draw stands for any number of spells.
        var remembers = last is { AsOf: var asOf }
            && (asOf == now || _random.Exponential() * outage.Ticks * share > (now - asOf).Ticks);
        var isDown = remembers ? last!.Value.IsDown : !Draw(replica);
        _last[replica] = (isDown, now);
        return isDown;
    }

    /// <summary>When the next outage begins: now, if one is going on.</summary>
    public TimeSpan UpUntil(int replica)
    {
        var now = clock.MonotonicClock;
        if (_wanted[replica] is not (var share, { } outage) || IsLifted)
            return TimeSpan.MaxValue;
        if (IsInOutage(replica))
            return now;

        if (_last[replica]!.Value.AsOf == now)
        {
            var spell = _random.Exponential() * outage.Ticks * share / (1 - share);
            _last[replica] = (true, now + new TimeSpan((long)Math.Clamp(spell, 1, Limits.RunLength.Ticks)));
        }

        return _last[replica]!.Value.AsOf;
    }

    private bool DrawUnlessInSpells(int replica) => _wanted[replica].Outage is not null || Draw(replica);

    private bool Draw(int replica) => IsLifted || !_random.Chance(1 - _wanted[replica].Share);
}
