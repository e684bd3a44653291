using System.Numerics;
using System.Runtime.Intrinsics;

namespace ActorReplicas.Protocols;

/// <summary>Walks the sites at which one vector is ahead of another. Both are laid out over the same blocks.</summary>
internal struct VectorLead(int[] blocks, int[] mine, int[] theirs)
{
    private int _nextBlock;
    private uint _aheadInBlock;
    private int _index;

    public readonly int Site => VersionVector.SiteAt(blocks, _index);

    public readonly int Mine => mine[_index];

    public readonly int Theirs => theirs[_index];

    public bool MoveNext()
    {
        for (; _aheadInBlock == 0; _nextBlock += VersionVector.BlockLength)
        {
            if (_nextBlock == mine.Length)
                return false;
            _aheadInBlock = (uint)Vector512.GreaterThan(Vector512.Create(mine, _nextBlock), Vector512.Create(theirs, _nextBlock)).ExtractMostSignificantBits();
        }

        _index = _nextBlock - VersionVector.BlockLength + BitOperations.TrailingZeroCount(_aheadInBlock);
        _aheadInBlock &= _aheadInBlock - 1;
        return true;
    }
}
