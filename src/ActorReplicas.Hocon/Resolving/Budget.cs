namespace ActorReplicas.Hocon.Resolving;

/// <summary>Bounds the memory, time and stack of one resolution by counting, so that every machine refuses alike.</summary>
internal sealed class Budget
{
    // Rough sizes in bytes.
    public const int Object = 640;
    public const int Field = 320;
    public const int Item = 32;
    public const int Character = 2;

    private long _spent;
    private int _waiting;

    public void Spend(long bytes, SourcePosition position)
    {
        if ((_spent += bytes) > HoconLimits.ResolvingBytes)
            throw HoconLimits.TooLarge(position, $"{HoconLimits.ResolvingBytes >> 20} MB of working memory");
    }

    /// <summary>Counts one more value as waiting for another, until the result is disposed.</summary>
    public Waiting Wait(SourcePosition position) => ++_waiting <= HoconLimits.Chain
        ? new(this)
        : throw new InputException(position,
            $"substitutions and nesting form a chain of more than {HoconLimits.Chain} values, which is the limit",
            "Look for a cycle.");

    public readonly struct Waiting(Budget budget) : IDisposable
    {
        public void Dispose() => budget._waiting--;
    }
}
