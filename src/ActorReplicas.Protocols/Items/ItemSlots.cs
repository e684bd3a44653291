using System.Collections.Immutable;

namespace ActorReplicas.Protocols;

/// <summary>
/// One slot for each item index, in pages so that growing copies nothing. Replicas end up with equal pages, so a page that has
/// filled is shared until it is written again. A settled item then costs the same however many replicas hold it.
/// </summary>
/// <param name="shared">By page number, the first page that any replica of the run filled.</param>
internal sealed class ItemSlots(Dictionary<int, ImmutableArray<ItemVersion>[]> shared)
{
    public const int PageLength = 256;

    private Page[] _pages = [];

    public IEnumerable<ImmutableArray<ItemVersion>> Filled =>
        _pages.SelectMany(page => page.Slots ?? []).Where(slot => !slot.IsDefault);

    /// <summary>An empty slot is <c>default</c>.</summary>
    public ImmutableArray<ItemVersion> this[int index]
    {
        get => Math.DivRem((uint)index, PageLength) is var (number, offset) && number < _pages.Length
            && _pages[number].Slots is { } slots && offset < slots.Length
            ? slots[offset]
            : default;
        set
        {
            var (number, offset) = Math.DivRem((uint)index, PageLength);
            if (number >= _pages.Length)
                Array.Resize(ref _pages, (2 * (int)number) + 1);
            ref var page = ref _pages[number];
            if (page.IsShared || !(offset < page.Slots?.Length))
                MakeWritable(ref page, index);
            var wasEmpty = page.Slots![offset].IsDefault;
            page.Slots[offset] = value;
            page.Count += (wasEmpty ? 1 : 0) - (value.IsDefault ? 1 : 0);
            if (wasEmpty && page.Count == PageLength)
                Share(ref page, (int)number);
        }
    }

    public void CopyTo(Span<ImmutableArray<ItemVersion>> target)
    {
        target.Clear();
        for (var start = 0; start < target.Length && start / PageLength < _pages.Length; start += PageLength)
        {
            var slots = _pages[start / PageLength].Slots.AsSpan();
            slots[..Math.Min(slots.Length, target.Length - start)].CopyTo(target[start..]);
        }
    }

    /// <summary>Only the first page starts short, for the many replicas that hold a handful of items.</summary>
    private static void MakeWritable(ref Page page, int index)
    {
        var isShort = index < PageLength && !page.IsShared;
        var slots = new ImmutableArray<ItemVersion>[isShort ? Math.Min(PageLength, (2 * index) + 4) : PageLength];
        page.Slots?.CopyTo(slots, 0);
        (page.Slots, page.IsShared) = (slots, false);
    }

    private void Share(ref Page page, int number)
    {
        if (shared.TryAdd(number, page.Slots!) || shared[number].AsSpan().SequenceEqual(page.Slots))
            (page.Slots, page.IsShared) = (shared[number], true);
    }

    private struct Page
    {
        public ImmutableArray<ItemVersion>[]? Slots;
        public int Count;
        public bool IsShared;
    }
}
