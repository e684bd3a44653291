using System.Collections.Immutable;

namespace ActorReplicas.Protocols;

/// <summary>One slot for each item index, in pages so that growing copies nothing.</summary>
internal sealed class ItemSlots
{
    public const int PageLength = 256;

    private ImmutableArray<ItemVersion>[]?[] _pages = [];

    public IEnumerable<ImmutableArray<ItemVersion>> Filled =>
        _pages.SelectMany(page => page ?? []).Where(slot => !slot.IsDefault);

    /// <summary>An empty slot is <c>default</c>.</summary>
    public ImmutableArray<ItemVersion> this[int index]
    {
        get
        {
            var (number, offset) = Math.DivRem((uint)index, PageLength);
            return number < _pages.Length && _pages[number] is { } page && offset < page.Length ? page[offset] : default;
        }

        set
        {
            var (number, offset) = Math.DivRem((uint)index, PageLength);
            if (number >= _pages.Length)
                Array.Resize(ref _pages, (2 * (int)number) + 1);

            // Only the first page starts short, for the many replicas that hold a handful of items.
            if (!(offset < _pages[number]?.Length))
                Array.Resize(ref _pages[number], Math.Min(PageLength, (2 * index) + 4));
            _pages[number]![offset] = value;
        }
    }

    public void CopyTo(Span<ImmutableArray<ItemVersion>> target)
    {
        for (var start = 0; start < target.Length && start / PageLength < _pages.Length; start += PageLength)
        {
            var page = _pages[start / PageLength].AsSpan();
            page[..Math.Min(page.Length, target.Length - start)].CopyTo(target[start..]);
        }
    }
}
