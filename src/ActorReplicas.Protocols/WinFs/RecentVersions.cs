namespace ActorReplicas.Protocols.WinFs;

/// <summary>
/// The versions that a replica got last. They are nearly always the ones that a partner lacks, and they stay in the cache.
/// </summary>
internal sealed class RecentVersions
{
    private const int Capacity = 256;

    private long[] _ids = new long[8];
    private int[] _items = new int[8];
    private int _count;

    public void Add(Filed version)
    {
        if (_count == _ids.Length)
            MakeRoom();
        _ids[_count] = version.Id.Packed;
        _items[_count++] = version.Item;
    }

    public Filed? Find(VersionId id) =>
        _ids.AsSpan(0, _count).LastIndexOf(id.Packed) is >= 0 and var index ? new Filed(id, _items[index]) : null;

    private void MakeRoom()
    {
        if (_count < Capacity)
        {
            Array.Resize(ref _ids, _count * 2);
            Array.Resize(ref _items, _count * 2);
            return;
        }

        _count /= 2;
        _ids.AsSpan(_count).CopyTo(_ids);
        _items.AsSpan(_count).CopyTo(_items);
    }
}
