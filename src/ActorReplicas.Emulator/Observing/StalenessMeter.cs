using Akka.Actor;

namespace ActorReplicas.Emulator.Observing;

/// <summary>How often a read, of a random item at a random replica and moment, would miss an update made elsewhere.</summary>
internal sealed class StalenessMeter(ITimeProvider clock)
{
    private TimeSpan _asOf;
    private double _staleSeconds;
    private bool _isStopped;

    /// <summary>The (replica, item) pairs that lack an update now.</summary>
    public long StaleCopies { get; set; }

    /// <summary>All the (replica, item) pairs that a read could pick.</summary>
    public long Copies { get; set; }

    /// <summary>Ends the measuring, so that the quiet rounds after the last update do not water the result down.</summary>
    public void Stop()
    {
        Advance();
        _isStopped = true;
    }

    /// <summary>Call before the counts change.</summary>
    public void Advance()
    {
        var now = clock.MonotonicClock;
        if (now == _asOf || _isStopped)
            return;
        _staleSeconds += Copies == 0 ? 0 : (now - _asOf).TotalSeconds * StaleCopies / Copies;
        _asOf = now;
    }

    public void AddTo(Metrics metrics)
    {
        Advance();
        if (Copies > 0)
            metrics.SetRatio(Metric.Staleness, _staleSeconds, _asOf.TotalSeconds);
    }
}
