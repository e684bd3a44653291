namespace ActorReplicas.Sandbox;

/// <summary>Watches how much memory an execution holds on to. Its garbage does not count.</summary>
internal struct LiveMemory()
{
    // The heap is shared and slow to measure, so it is left alone until this thread has allocated enough to matter.
    private const long BytesBetweenLooks = 64 << 20;

    private readonly long _allocatedAtStart = GC.GetAllocatedBytesForCurrentThread();
    private long _nextLook = BytesBetweenLooks;
    private long? _heapAtStart;

    public readonly long Allocated => GC.GetAllocatedBytesForCurrentThread() - _allocatedAtStart;

    /// <summary>Roughly how many bytes it holds, or 0 if that is too few to look.</summary>
    public long Growth()
    {
        var allocated = Allocated;
        if (allocated < _nextLook)
            return 0;
        _nextLook = allocated + BytesBetweenLooks;
        var heap = GC.GetTotalMemory(forceFullCollection: false);
        _heapAtStart ??= heap;
        if (heap - _heapAtStart > Backstop.Bytes)
            heap = GC.GetTotalMemory(forceFullCollection: true);
        return Math.Min(allocated, heap - _heapAtStart.Value);
    }
}
