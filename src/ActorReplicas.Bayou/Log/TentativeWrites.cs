using System.Collections;

namespace ActorReplicas.Bayou;

/// <summary>
/// A log's tentative writes, in order of their ids. They are kept by site, so that finding those beyond a vector costs no more
/// than there are of them, however long the primary has been away.
/// </summary>
internal sealed class TentativeWrites : IReadOnlyCollection<Write>
{
    private readonly Dictionary<int, LinkedList<Write>> _bySite = [];
    private readonly Dictionary<WriteId, LinkedListNode<Write>> _byId = [];

    public int Count => _byId.Count;

    public bool Contains(WriteId id) => _byId.ContainsKey(id);

    /// <summary>The write must be the latest of its site.</summary>
    public void Add(Write write)
    {
        if (!_bySite.TryGetValue(write.Id.Site, out var writes))
            _bySite[write.Id.Site] = writes = [];
        _byId.Add(write.Id, writes.AddLast(write));
    }

    /// <summary>Returns the write, or null if it was not here.</summary>
    public Write? Remove(WriteId id)
    {
        if (!_byId.Remove(id, out var node))
            return null;
        var writes = node.List!;
        writes.Remove(node);
        if (writes.Count == 0)
            _bySite.Remove(id.Site);
        return node.Value;
    }

    /// <summary>Those that the vector does not cover.</summary>
    public List<Write> Beyond(StampVector known)
    {
        List<Write> beyond = [];
        foreach (var writes in _bySite.Values)
        {
            for (var node = writes.Last; node is not null && !known.Covers(node.Value.Id); node = node.Previous)
                beyond.Add(node.Value);
        }

        beyond.Sort(Write.InTentativeOrder);
        return beyond;
    }

    /// <summary>The ids of those that the vector covers, in no order.</summary>
    public IEnumerable<WriteId> Within(StampVector known) =>
        _bySite.Values.SelectMany(writes => writes.Select(write => write.Id).TakeWhile(known.Covers));

    public IEnumerator<Write> GetEnumerator() => Beyond(StampVector.Empty).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
