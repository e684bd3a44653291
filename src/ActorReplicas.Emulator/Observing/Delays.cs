using HdrHistogram;

namespace ActorReplicas.Emulator.Observing;

/// <summary>
/// The delays until updates reached replicas. A few are kept exactly, and many to three digits in bounded memory.
/// </summary>
internal sealed class Delays
{
    private const int MostKeptExactly = 2000;
    private const int SignificantDigits = 3;
    private static readonly int[] Percents = [50, 95, 99];

    private List<long>? _microseconds = [];
    private LongHistogram? _histogram;

    /// <summary>The (update, replica) pairs that should each come to have a delay.</summary>
    public long Expected { get; set; }

    public void Add(TimeSpan delay)
    {
        var value = delay.Ticks / TimeSpan.TicksPerMicrosecond;
        if (_microseconds is { Count: < MostKeptExactly })
        {
            _microseconds.Add(value);
            return;
        }

        if (_histogram is null)
        {
            _histogram = new LongHistogram(long.MaxValue / TimeSpan.TicksPerMicrosecond, SignificantDigits);
            _microseconds!.ForEach(_histogram.RecordValue);
            _microseconds = null;
        }

        _histogram.RecordValue(value);
    }

    /// <summary>A pair that never arrived is later than all that did. A percentile that falls on one is left out.</summary>
    public IEnumerable<(string Metric, double Seconds)> Percentiles()
    {
        var arrived = _histogram?.TotalCount ?? _microseconds!.Count;
        _microseconds?.Sort();
        return from percentile in Metric.Delays.Zip(Percents)
               let rank = ((Math.Max(Expected, arrived) * percentile.Second) + 99) / 100
               where rank >= 1 && rank <= arrived
               select (percentile.First, (_microseconds?[(int)rank - 1] ?? MiddleOfBucket(rank)) / 1e6);
    }

    private long MiddleOfBucket(long rank) =>
        _histogram!.MedianEquivalentValue(_histogram.GetValueAtPercentile(100.0 * rank / _histogram.TotalCount));
}
