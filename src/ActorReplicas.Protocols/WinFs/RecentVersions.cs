namespace ActorReplicas.Protocols.WinFs;

/// <summary>
/// The versions that a replica got last. They are nearly always the ones that a partner lacks, and they stay in the cache.
/// </summary>
internal sealed class RecentVersions
{
    private const int Capacity = 256; // A hint is one byte, so it can tell no more places apart.
    private const int HintBits = 9;

    // By a hash of the id, where the latest such version was put, counted from the first ever. A good hint saves the search.
    private readonly byte[] _hints = new byte[1 << HintBits];
    private long[] _ids = new long[8];
    private ItemVersion[] _versions = new ItemVersion[8];
    private int _count;
    private byte _dropped;

    public void Add(ItemVersion version)
    {
        if (_count == _ids.Length)
            MakeRoom();
        (_ids[_count], _versions[_count]) = (version.Id.Packed, version);
        _hints[Hash(version.Id)] = (byte)(_dropped + _count++);
    }

    public ItemVersion? Find(VersionId id)
    {
        int index = (byte)(_hints[Hash(id)] - _dropped);
        if (index >= _count || _ids[index] != id.Packed)
            index = _ids.AsSpan(0, _count).LastIndexOf(id.Packed);
        return index >= 0 ? _versions[index] : null;
    }

    private static int Hash(VersionId id) => (int)(((ulong)id.Packed * 0x9E3779B97F4A7C15) >> (64 - HintBits));

    private void MakeRoom()
    {
        if (_count < Capacity)
        {
            Array.Resize(ref _ids, _count * 2);
            Array.Resize(ref _versions, _count * 2);
            return;
        }

        _count /= 2;
        _dropped += (byte)_count;
        _ids.AsSpan(_count).CopyTo(_ids);
        _versions.AsSpan(_count).CopyTo(_versions);
    }
}
