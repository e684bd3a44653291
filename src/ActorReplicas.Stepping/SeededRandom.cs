namespace ActorReplicas.Stepping;

/// <summary>
/// SplitMix64, with a stream for each purpose, so that drawing more for one purpose leaves the others as they were.
/// It uses only arithmetic that gives the same bits on every machine.
/// </summary>
internal sealed class SeededRandom
{
    private const double Ln2 = 0.6931471805599453;

    private ulong _state;

    public SeededRandom(long seed, string purpose, int index = 0)
    {
        _state = Scramble((ulong)seed);
        foreach (var character in purpose)
            _state = Scramble(_state + character);
        _state = Scramble(_state + (ulong)index);
    }

    public ulong Next() => Scramble(_state += 0x9E3779B97F4A7C15);

    /// <summary>From 0 up to, and not including, the bound.</summary>
    public int Below(int bound) => (int)Below((long)bound);

    public long Below(long bound) => (long)Math.BigMul(Next(), (ulong)bound, out _);

    /// <summary>From <paramref name="min"/> to <paramref name="max"/>, both included.</summary>
    public int Between(int min, int max) => min + Below(max - min + 1);

    public TimeSpan Between(TimeSpan min, TimeSpan max) => min == max ? min : min + new TimeSpan(Below((max - min).Ticks + 1));

    /// <summary>From 0 up to, and not including, 1.</summary>
    public double Fraction() => (Next() >> 11) * (1.0 / (1UL << 53));

    public bool Chance(double probability) => probability > 0 && Fraction() < probability;

    public T Pick<T>(IReadOnlyList<T> choices) => choices[Below(choices.Count)];

    public void Shuffle<T>(Span<T> items)
    {
        for (var last = items.Length - 1; last > 0; last--)
        {
            var chosen = Below(last + 1);
            (items[last], items[chosen]) = (items[chosen], items[last]);
        }
    }

    /// <summary>An exponential draw with mean 1.</summary>
    public double Exponential() => -Log(1 - Fraction());

    /// <summary><see cref="Math.Log(double)"/> may differ in its last bit between platforms. This series does not.</summary>
    internal static double Log(double x)
    {
        var exponent = Math.ILogB(x);
        var mantissa = Math.ScaleB(x, -exponent);
        var ratio = (mantissa - 1) / (mantissa + 1);
        var sum = 0.0;
        for (var odd = 31; odd > 0; odd -= 2)
            sum = (sum * ratio * ratio) + (1.0 / odd);
        return (2 * ratio * sum) + (exponent * Ln2);
    }

    private static ulong Scramble(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }
}
