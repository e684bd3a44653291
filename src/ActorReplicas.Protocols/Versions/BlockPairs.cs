using System.Runtime.CompilerServices;

namespace ActorReplicas.Protocols;

/// <summary>Walks two vectors' blocks side by side in site order, passing over those that they share.</summary>
internal ref struct BlockPairs(ReadOnlySpan<Block> mine, ReadOnlySpan<Block> theirs)
{
    private readonly ReadOnlySpan<Block> _mine = mine;
    private readonly ReadOnlySpan<Block> _theirs = theirs;
    private int _nextMine;
    private int _nextTheirs;

    public Block Mine { get; private set; } = Block.Zero;

    public Block Theirs { get; private set; } = Block.Zero;

    /// <summary>Where this pair's block stands, or would stand, in the first vector.</summary>
    public int MyIndex { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MoveNext()
    {
        var (i, j) = (_nextMine, _nextTheirs);
        while (i < _mine.Length && j < _theirs.Length && _mine[i] == _theirs[j])
            (i, j) = (i + 1, j + 1);
        var (left, right) = (i < _mine.Length ? _mine[i] : Block.Zero, j < _theirs.Length ? _theirs[j] : Block.Zero);
        (Mine, Theirs, MyIndex) =
            (left.Number <= right.Number ? left : Block.Zero, right.Number <= left.Number ? right : Block.Zero, i);
        (_nextMine, _nextTheirs) = (left.Number <= right.Number ? i + 1 : i, right.Number <= left.Number ? j + 1 : j);
        return left != right;
    }
}
