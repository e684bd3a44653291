using System.Collections;

namespace ActorReplicas.Protocols.WinFs;

/// <summary>
/// By item index, the predecessors of versions for which the replica's knowledge cannot yet stand. The versions of one session
/// share theirs and usually lose them together a moment later, so they wait in a list and are indexed only if they outlast it.
/// </summary>
internal sealed class ExplicitPredecessors
{
    private const int SmallCapacity = 256;

    private readonly List<int> _fresh = [];
    private Knowledge? _ofFresh;
    private Dictionary<int, Knowledge>? _indexed;

    // A bit for each of the list's first so many items, set only once someone asks.
    private readonly BitArray _isFresh = new(0);
    private int _marked;

    public long Size => Indexed().Values.Sum(predecessors => (long)predecessors.Size);

    public Knowledge? Of(int item) => IsFresh(item) ? _ofFresh : _indexed?.GetValueOrDefault(item);

    /// <summary>For an item that has no entry.</summary>
    public void Add(int item, Knowledge predecessors)
    {
        if (_ofFresh != predecessors)
        {
            if (_ofFresh is not null)
                Indexed();
            _ofFresh = predecessors;
        }

        _fresh.Add(item);
    }

    public void Remove(int item)
    {
        if (IsFresh(item))
            Indexed();
        _indexed?.Remove(item);
    }

    /// <summary>Drops those that <paramref name="knowledge"/> covers, or all of them if it is null.</summary>
    /// <param name="knowledge">The replica's knowledge.</param>
    /// <param name="covered">Predecessors that it is known to cover.</param>
    /// <param name="dropped">Told each item whose predecessors go.</param>
    public void Settle(Knowledge? knowledge, Knowledge? covered, Action<int>? dropped)
    {
        if (_ofFresh is { } shared && (shared == covered || shared == knowledge))
        {
            if (dropped is not null)
                _fresh.ForEach(dropped);
            ClearFresh();
        }

        if (_ofFresh is not null || _indexed is not null)
            SettleIndexed(Indexed(), knowledge, covered, dropped);
    }

    private void SettleIndexed(Dictionary<int, Knowledge> indexed, Knowledge? knowledge, Knowledge? covered, Action<int>? dropped)
    {
        // Neighbours mostly came in one session, so the last verdict usually serves again.
        Knowledge? uncovered = null;
        foreach (var (item, predecessors) in indexed)
        {
            if (predecessors == covered || knowledge is null || (predecessors != uncovered && knowledge.Covers(predecessors)))
            {
                covered = predecessors;
                indexed.Remove(item);
                dropped?.Invoke(item);
            }
            else
            {
                uncovered = predecessors;
            }
        }

        // A thinned dictionary is still walked to its high-water mark, unless it is rebuilt.
        if (indexed.Count == 0)
            _indexed = null;
        else if (indexed.Capacity > SmallCapacity && indexed.Count < indexed.Capacity / 8)
            indexed.TrimExcess();
    }

    private Dictionary<int, Knowledge> Indexed()
    {
        _indexed ??= [];
        foreach (var item in _fresh)
            _indexed[item] = _ofFresh!;
        ClearFresh();
        return _indexed;
    }

    private bool IsFresh(int item)
    {
        if (_ofFresh is null)
            return false;
        for (; _marked < _fresh.Count; _marked++)
        {
            if (_fresh[_marked] >= _isFresh.Length)
                _isFresh.Length = (2 * _fresh[_marked]) + 1;
            _isFresh[_fresh[_marked]] = true;
        }

        return item < _isFresh.Length && _isFresh[item];
    }

    private void ClearFresh()
    {
        while (_marked > 0)
            _isFresh[_fresh[--_marked]] = false;
        _fresh.Reset();
        _ofFresh = null;
    }
}
