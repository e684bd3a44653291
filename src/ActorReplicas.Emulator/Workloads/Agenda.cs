namespace ActorReplicas.Emulator.Workloads;

/// <summary>Merges several lazy, time-ordered streams of happenings into one.</summary>
internal sealed class Agenda
{
    private readonly PriorityQueue<IEnumerator<(TimeSpan Time, Action Happen)>, (TimeSpan, int)> _streams = new();
    private int _added;

    public void Add<T>(IEnumerable<T> stream, Func<T, TimeSpan> timeOf, Action<T> happen) =>
        Advance(stream.Select(entry => (timeOf(entry), (Action)(() => happen(entry)))).GetEnumerator(), _added++);

    /// <summary>The earliest happening left, if it is due by <paramref name="end"/>.</summary>
    public (TimeSpan Time, Action Happen)? Next(TimeSpan end)
    {
        if (!_streams.TryDequeue(out var stream, out var due) || stream.Current.Time > end)
            return null;
        var next = stream.Current;
        Advance(stream, due.Item2);
        return next;
    }

    private void Advance(IEnumerator<(TimeSpan Time, Action Happen)> stream, int rank)
    {
        if (stream.MoveNext())
            _streams.Enqueue(stream, (stream.Current.Time, rank));
    }
}
