namespace ActorReplicas.Protocols.WinFs;

/// <summary>How much of a session's answer has arrived, whatever the order and however often each message came.</summary>
internal sealed class PullProgress(int session, int answer, PullProgress? older)
{
    private readonly int _session = session;
    private readonly int _answer = answer;
    private PullProgress? _older = older;
    private int _inOrder;
    private HashSet<int>? _outOfOrder;

    public WinFsComplete? Complete { get; set; }

    public int Received => _inOrder + (_outOfOrder?.Count ?? 0);

    public bool IsWhole => Complete?.DataCount == Received;

    public static PullProgress? Find(PullProgress? chain, int session, Answer answer)
    {
        while (chain is not null && (chain._session, chain._answer) != (session, answer.Number))
            chain = chain._older;
        return chain;
    }

    /// <summary>Takes a session's answers out of the chain. Returns whether all were whole.</summary>
    public static bool Remove(ref PullProgress? chain, int session)
    {
        var wereWhole = true;
        for (ref var link = ref chain; link is not null;)
        {
            if (link._session == session)
                (wereWhole, link) = (wereWhole && link.IsWhole, link._older);
            else
                link = ref link._older;
        }

        return wereWhole;
    }

    public void Count(WinFsData data)
    {
        if (data.Index == _inOrder && _outOfOrder is null)
            _inOrder++;
        else if (data.Index >= _inOrder)
            (_outOfOrder ??= []).Add(data.Index);
    }
}
