using ActorReplicas.Model.States;

namespace ActorReplicas.Model.Chains;

/// <summary>
/// Numbers canonical keys in the order they arrive. Unlike a <c>Dictionary</c> it looks up many keys at once, so that their cache
/// misses overlap. Any number of threads may read while none adds.
/// </summary>
internal sealed class StateIndex
{
    // Open addressing. A slot holds a number plus one, or zero when it is free.
    private int[] _slots = new int[16];

    public List<UInt128> Keys { get; } = [];

    /// <summary>The numbers of the moves' targets, with -1 for those that have none yet.</summary>
    public void Find(ReadOnlySpan<Move> moves, Span<int> numbers)
    {
        // Two loops without a branch to mispredict find most keys, in their home slots.
        for (var i = 0; i < moves.Length; i++)
            numbers[i] = Math.Max(_slots[Home(moves[i].Target)] - 1, 0);
        for (var i = 0; i < moves.Length; i++)
            numbers[i] |= Keys[numbers[i]] == moves[i].Target ? 0 : -1;
        for (var i = 0; i < moves.Length; i++)
        {
            if (numbers[i] < 0)
                numbers[i] = _slots[SlotOf(moves[i].Target)] - 1;
        }
    }

    public int FindOrAdd(UInt128 key)
    {
        ref var slot = ref _slots[SlotOf(key)];
        if (slot != 0)
            return slot - 1;
        Keys.Add(key);
        slot = Keys.Count;
        if (Keys.Count > _slots.Length / 3)
            Grow();
        return Keys.Count - 1;
    }

    private int Home(UInt128 key)
    {
        const ulong GoldenRatio = 0x9E3779B97F4A7C15;
        var high = Math.BigMul((ulong)key ^ ((ulong)(key >> 64) * GoldenRatio), GoldenRatio, out var low);
        return (int)(high ^ low) & (_slots.Length - 1);
    }

    private int SlotOf(UInt128 key)
    {
        var slot = Home(key);
        while (_slots[slot] != 0 && Keys[_slots[slot] - 1] != key)
            slot = (slot + 1) & (_slots.Length - 1);
        return slot;
    }

    private void Grow()
    {
        _slots = new int[_slots.Length * 2];
        for (var number = 0; number < Keys.Count; number++)
            _slots[SlotOf(Keys[number])] = number + 1;
    }
}
