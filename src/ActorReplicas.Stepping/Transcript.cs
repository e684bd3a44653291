namespace ActorReplicas.Stepping;

/// <summary>The last few deliveries, for a failure's message.</summary>
internal sealed class Transcript
{
    private const int Length = 30;

    private readonly Queue<Delivery> _steps = new();

    public IReadOnlyList<Delivery> Steps => [.. _steps];

    public void Add(Delivery delivery)
    {
        if (_steps.Count == Length)
            _steps.Dequeue();
        _steps.Enqueue(delivery);
    }
}
