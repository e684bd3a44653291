namespace ActorReplicas.Stepping;

/// <summary>The last few steps, for a failure's message.</summary>
internal sealed class Transcript
{
    public const int ShortLength = 30;
    public const int LongLength = 1000;

    private readonly Queue<TranscriptLine> _steps = new();

    public int Length { get; set; } = ShortLength;

    /// <summary>How many steps there have been, forgotten ones included.</summary>
    public long Count { get; private set; }

    public IEnumerable<TranscriptLine> Steps => _steps;

    /// <summary>The steps without Akka's plumbing.</summary>
    public IEnumerable<TranscriptLine> Application => _steps.Where(step => !step.IsPlumbing);

    public void Add(in TranscriptLine step)
    {
        if (_steps.Count == Length)
            _steps.Dequeue();
        _steps.Enqueue(step);
        Count++;
    }

    public override string ToString() => string.Join('\n', Application.TakeLast(ShortLength).Select(step => $"  {step}"));
}
