using MathNet.Numerics.Distributions;

namespace ActorReplicas.Scenarios;

/// <summary>A mean over runs, with its 95% Student-t interval if there was more than one.</summary>
internal sealed record Estimate(double Mean, double? Low, double? High);

/// <summary>Welford's running mean and variance, which keeps no samples.</summary>
internal sealed class Tally
{
    private long _count;
    private double _sum;
    private double _mean;
    private double _squares;

    public void Add(double sample)
    {
        var step = sample - _mean;
        _mean += step / ++_count;
        _squares += step * (sample - _mean);
        _sum += sample;
    }

    public Estimate Estimate()
    {
        // The plain sum is exact for counts; equal samples have their own value as their mean.
        var mean = _squares == 0 ? _mean : _sum / _count;
        if (_count < 2)
            return new Estimate(mean, null, null);
        var margin = _squares == 0 ? 0 : Quantile(_count - 1) * Math.Sqrt(_squares / (_count - 1) / _count);
        return new Estimate(mean, mean - margin, mean + margin);
    }

    // Rounded, because the library's last bits follow the platform's.
    private static double Quantile(long freedom) => Math.Round(StudentT.InvCDF(0, 1, freedom, 0.975), 7);
}
