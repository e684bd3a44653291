using ActorReplicas.Emulator.Storage;

namespace ActorReplicas.Storage.Sql;

/// <summary>
/// Events on their way to the disk. A thread writes all that have gathered at once, and a run too far ahead of it waits.
/// After a failure nothing more is written, so what is on disk stays a prefix.
/// </summary>
internal sealed class Backlog : IDisposable
{
    /// <summary>In characters. A kill loses at most these and the write under way.</summary>
    public const int MostWaiting = 2 << 20;

    // A transaction costs as much as hundreds of events, so they get this long to gather unless someone is waiting.
    private static readonly TimeSpan Linger = TimeSpan.FromMilliseconds(100);

    private readonly object _gate = new();
    private readonly Thread _writer;
    private List<Row[]> _waiting = [];
    private long _size;
    private bool _isWriting;
    private bool _isFlushing;
    private bool _isClosed;
    private IOException? _failure;

    public Backlog(Action<Payload> write)
    {
        _writer = new Thread(() => WriteAll(write)) { IsBackground = true, Name = "store" };
        _writer.Start();
    }

    public void Add(Row[] rows)
    {
        lock (_gate)
        {
            while (_failure is null && _size >= MostWaiting)
                Monitor.Wait(_gate);
            ThrowIfFailed();
            _waiting.Add(rows);
            _size += rows.Sum(row => (long)row.Size);
            if (_waiting.Count == 1 || _size >= MostWaiting)
                Monitor.PulseAll(_gate);
        }
    }

    public void Flush()
    {
        lock (_gate)
        {
            _isFlushing = true;
            Monitor.PulseAll(_gate);
            while (_failure is null && (_isWriting || _waiting.Count > 0))
                Monitor.Wait(_gate);
            _isFlushing = false;
            ThrowIfFailed();
        }
    }

    /// <summary>Writes what is left if it can. Only <see cref="Flush"/> says whether it could.</summary>
    public void Dispose()
    {
        lock (_gate)
        {
            _isClosed = true;
            Monitor.PulseAll(_gate);
        }

        _writer.Join();
    }

    private void WriteAll(Action<Payload> write)
    {
        try
        {
            while (Take() is { Count: > 0 } events)
                write(new Payload(events));
        }
        catch (IOException failure)
        {
            lock (_gate)
            {
                _failure = failure;
                Monitor.PulseAll(_gate);
            }
        }
    }

    private List<Row[]> Take()
    {
        lock (_gate)
        {
            _isWriting = false;
            Monitor.PulseAll(_gate);
            while (_waiting.Count == 0 && !_isClosed)
                Monitor.Wait(_gate);
            if (!_isFlushing && !_isClosed && _size < MostWaiting)
                Monitor.Wait(_gate, Linger);
            var taken = _waiting;
            _waiting = [];
            _size = 0;
            _isWriting = true;
            Monitor.PulseAll(_gate);
            return taken;
        }
    }

    private void ThrowIfFailed()
    {
        if (_failure is not null)
            throw new IOException(_failure.Message, _failure);
    }
}
