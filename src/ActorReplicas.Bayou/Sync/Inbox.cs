using ActorReplicas.Bayou.Access;

namespace ActorReplicas.Bayou.Sync;

/// <summary>
/// The receiver's side of one session. Bayou's vectors cannot say "all but one", so messages are let through only in the
/// order sent and up to the first gap.
/// </summary>
internal sealed class Inbox
{
    private readonly Dictionary<ulong, int> _next = [];
    private readonly Dictionary<Place, LogMessage> _early = [];

    /// <summary>Whether the sender is trusted now.</summary>
    public bool IsOpen { get; set; }

    /// <summary>Under access control, the certificate that the sender was admitted on.</summary>
    public Certificate? Sender { get; init; }

    public bool HasGap => _early.Count > 0;

    /// <summary>The messages that this one lets through: none, or itself and those that were waiting for it.</summary>
    public IEnumerable<LogMessage> InOrder(LogMessage arrived)
    {
        var answer = arrived.Place.Answer;
        var next = _next.GetValueOrDefault(answer);
        if (arrived.Place.Index >= next)
            _early[arrived.Place] = arrived;
        while (_early.Remove(new(answer, next), out var message))
        {
            _next[answer] = ++next;
            yield return message;
        }
    }
}
