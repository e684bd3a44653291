namespace ActorReplicas.Protocols.WinFs;

/// <summary>How much of a session's answer has arrived, whatever the order and however often each message came.</summary>
internal sealed class PullProgress(int answer)
{
    private readonly int _answer = answer;
    private int _inOrder;
    private HashSet<int>? _outOfOrder;
    private PullProgress? _otherAnswer;

    public WinFsComplete? Complete { get; set; }

    public int Received => _inOrder + (_outOfOrder?.Count ?? 0);

    public bool IsWhole => Complete?.DataCount == Received;

    public PullProgress For(Answer of) => of.Number == _answer ? this : (_otherAnswer ??= new(of.Number)).For(of);

    public void Count(WinFsData data)
    {
        if (data.Index == _inOrder && _outOfOrder is null)
            _inOrder++;
        else if (data.Index >= _inOrder)
            (_outOfOrder ??= []).Add(data.Index);
    }
}
