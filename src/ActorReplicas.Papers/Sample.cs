using System.Globalization;
using ActorReplicas.Scenarios;
using MathNet.Numerics.Distributions;

namespace ActorReplicas.Papers;

/// <summary>A mean over runs, with its standard error.</summary>
internal readonly record struct Sample(double Mean, double Error = 0, int Runs = 1)
{
    // Rounding in the last bits of a mean.
    private const double Slack = 1e-9;

    /// <summary>Half the 99.9% interval: wide enough that a hundred comparisons seldom hold one that fails by chance.</summary>
    public double Noise => Error * Quantile(0.9995);

    public Estimate Estimate => new(Mean, Mean - (Error * Quantile(0.975)), Mean + (Error * Quantile(0.975)));

    public static Sample Of(Estimate estimate, int runs)
    {
        var sample = new Sample(estimate.Mean, 0, runs);
        return sample with { Error = estimate.High is { } high ? (high - estimate.Mean) / sample.Quantile(0.975) : 0 };
    }

    // These take their operands as independent. Where two share seeds or rise together, that overstates the error.
    public static Sample operator +(Sample one, Sample other) =>
        new(one.Mean + other.Mean, double.Hypot(one.Error, other.Error), one.Runs);

    public static Sample operator -(Sample one, double amount) => one with { Mean = one.Mean - amount };

    public static Sample operator *(Sample one, double factor) => new(one.Mean * factor, one.Error * Math.Abs(factor), one.Runs);

    public static Sample operator /(Sample one, Sample other) =>
        new(one.Mean / other.Mean, double.Hypot(one.Error, other.Error * one.Mean / other.Mean) / other.Mean, one.Runs);

    /// <summary>To so many significant digits, without an exponent.</summary>
    public static string Show(double value, int digits = 3) =>
        double.Parse(value.ToString($"G{digits}", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture)
            .ToString("#,0.##########", CultureInfo.InvariantCulture);

    public bool Admits(double value) => Math.Abs(value - Mean) <= Noise + Slack;

    /// <summary>By how many percent this exceeds a baseline.</summary>
    public Sample PercentOver(Sample baseline) => ((this / baseline) - 1) * 100;

    /// <summary>With its 95% margin, both rounded at the margin's first or second digit.</summary>
    public override string ToString()
    {
        var margin = Error * Quantile(0.975);
        if (!(margin > Slack))
            return Show(Mean, 4);
        var format = $"N{Math.Max(0, -(int)Math.Floor(Math.Log10(margin / 2.5)))}";
        return $"{Mean.ToString(format, CultureInfo.InvariantCulture)} ± {margin.ToString(format, CultureInfo.InvariantCulture)}";
    }

    private double Quantile(double level) => Runs < 2 ? 0 : Math.Round(StudentT.InvCDF(0, 1, Runs - 1, level), 7);
}
