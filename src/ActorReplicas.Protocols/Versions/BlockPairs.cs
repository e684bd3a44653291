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
        var i = _nextMine;
        var j = _nextTheirs;
        while (i < _mine.Length && j < _theirs.Length && _mine[i] == _theirs[j])
        {
            i = i + 1;
            j = j + 1;
        }

        var left = i < _mine.Length ? _mine[i] : Block.Zero;
        var right = j < _theirs.Length ? _theirs[j] : Block.Zero;
        Mine = left.Number <= right.Number ? left : Block.Zero;
        Theirs = right.Number <= left.Number ? right : Block.Zero;
        MyIndex = i;
        _nextMine = left.Number <= right.Number ? i + 1 : i;
        _nextTheirs = right.Number <= left.Number ? j + 1 : j;
        return left != right;
    }
}
