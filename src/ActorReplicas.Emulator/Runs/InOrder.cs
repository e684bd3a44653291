using System.Runtime.ExceptionServices;

namespace ActorReplicas.Emulator.Runs;

/// <summary>
/// Works on several threads and yields in the order of the input, so that no result depends on the number of threads.
/// </summary>
internal static class InOrder
{
    // How far the threads may run ahead of one slow item, which bounds the memory.
    private const int Window = 4096;

    public static IEnumerable<TResult> Map<TItem, TResult>(IEnumerable<TItem> items, Func<TItem, TResult> work, int jobs) =>
        jobs == 1 ? items.Select(work) : new Pool<TItem, TResult>(items, work).Results(jobs);

    private sealed class Pool<TItem, TResult>(IEnumerable<TItem> items, Func<TItem, TResult> work)
    {
        private readonly object _gate = new();
        private readonly IEnumerator<TItem> _items = items.GetEnumerator();
        private readonly Dictionary<long, TResult> _done = [];
        private ExceptionDispatchInfo? _failure;
        private long _taken;
        private long _yielded;
        private bool _isExhausted;

        public IEnumerable<TResult> Results(int jobs)
        {
            for (var job = 0; job < jobs; job++)
                new Thread(Work) { IsBackground = true }.Start();
            try
            {
                while (TryNextResult(out var result))
                    yield return result;
            }
            finally
            {
                Update(() => _isExhausted = true);
            }
        }

        private bool TryNextResult(out TResult result)
        {
            lock (_gate)
            {
                while (!_done.Remove(_yielded, out result!))
                {
                    _failure?.Throw();
                    if (_isExhausted && _yielded == _taken)
                        return false;
                    Monitor.Wait(_gate);
                }

                _yielded++;
                Monitor.PulseAll(_gate);
                return true;
            }
        }

        private void Work()
        {
            try
            {
                while (TryTake(out var index, out var item))
                {
                    var result = work(item);
                    Update(() => _done[index] = result);
                }
            }
            catch (Exception failure)
            {
                Update(() => (_failure, _isExhausted) = (_failure ?? ExceptionDispatchInfo.Capture(failure), true));
            }
        }

        private bool TryTake(out long index, out TItem item)
        {
            lock (_gate)
            {
                while (!_isExhausted && _taken - _yielded >= Window)
                    Monitor.Wait(_gate);
                _isExhausted = _isExhausted || !_items.MoveNext();
                (index, item) = _isExhausted ? (0, default!) : (_taken++, _items.Current);
                if (_isExhausted)
                    Monitor.PulseAll(_gate);
                return !_isExhausted;
            }
        }

        private void Update(Action change)
        {
            lock (_gate)
            {
                change();
                Monitor.PulseAll(_gate);
            }
        }
    }
}
