namespace ActorReplicas.Protocols;

/// <summary>Walks, in site order, the sites at which two vectors differ.</summary>
internal ref struct VectorDifferences(ReadOnlySpan<long> mine, ReadOnlySpan<long> theirs)
{
    private readonly ReadOnlySpan<long> _mine = mine;
    private readonly ReadOnlySpan<long> _theirs = theirs;
    private int _nextMine;
    private int _nextTheirs;

    public int Site { get; private set; }

    /// <summary>The first vector's counter for the site, or 0.</summary>
    public int Mine { get; private set; }

    /// <summary>The second vector's counter for the site, or 0.</summary>
    public int Theirs { get; private set; }

    /// <summary>Where the site stands, or would stand, in the first vector.</summary>
    public int MyIndex { get; private set; }

    public bool MoveNext()
    {
        var equal = _mine[_nextMine..].CommonPrefixLength(_theirs[_nextTheirs..]);
        _nextMine += equal;
        _nextTheirs += equal;
        var left = VersionId.Unpack(_nextMine < _mine.Length ? _mine[_nextMine] : long.MaxValue);
        var right = VersionId.Unpack(_nextTheirs < _theirs.Length ? _theirs[_nextTheirs] : long.MaxValue);
        Site = Math.Min(left.Site, right.Site);
        if (Site == int.MaxValue)
            return false;

        MyIndex = _nextMine;
        Mine = left.Site == Site ? left.Counter : 0;
        Theirs = right.Site == Site ? right.Counter : 0;
        _nextMine += left.Site == Site ? 1 : 0;
        _nextTheirs += right.Site == Site ? 1 : 0;
        return true;
    }
}
