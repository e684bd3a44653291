using ActorReplicas.Bayou.Access;
using ActorReplicas.Protocols;

namespace ActorReplicas.Bayou;

/// <summary>A write's final place. A rejected write takes a number too, which is how every replica learns to undo it.</summary>
internal readonly record struct Decision(long Number, WriteId Write, bool IsRejected)
{
    public string Verdict => $"{(IsRejected ? "rejected" : "committed")} as {Number}";

    public static Decision Of(LogEntry entry) => new(entry.Number, entry.Write.Id, entry.IsRejected);

    public ulong MixedInto(ulong hash) => Write.MixedInto(StableHash.Mix(hash, IsRejected ? -Number : Number));
}

/// <summary>What a committer takes from the primary's log when both start, or when the role comes to it.</summary>
/// <param name="Known">The commits so far.</param>
/// <param name="Revocations">The committed revocations.</param>
/// <param name="Undecided">The writes that the primary had stored without a commit number.</param>
internal sealed record CommitterStart(BayouKnowledge Known, IReadOnlyList<Revocation> Revocations, IReadOnlyList<Write> Undecided)
{
    public static CommitterStart Of(WriteLog log) => new(log.Knowledge, [.. log.CommittedRevocations], [.. log.Tentative]);
}

/// <summary>
/// Numbers writes in the order that the primary passes them on, and checks each submitter's rights a second time. It stores
/// nothing: a number exists only once the primary has stored it, and nobody else hears of it before that. So a committer
/// rebuilt from the primary's log, and given its tentative writes, never gives a number twice. A hand-over is its last
/// decision, and the heir's committer starts only from a log that has that commit, so the two never overlap.
/// </summary>
internal sealed class Committer(CommitterStart start, Verifier? verifier)
{
    private readonly List<Revocation> _revocations = [.. start.Revocations];
    private StampVector _decided = start.Known.Committed;
    private long _number = start.Known.Commits;
    private bool _hasHandedOver;

    public Commit Decide(IEnumerable<Write> writes)
    {
        List<Decision> decisions = [];
        foreach (var write in writes.Where(write => !_hasHandedOver && !_decided.Covers(write.Id)))
        {
            var isAuthorized = IsAuthorized(write);
            decisions.Add(new(++_number, write.Id, !isAuthorized));
            _hasHandedOver = isAuthorized && write.Body.Heir is not null;
            _decided = _decided.With(write.Id);
            if (write.Body.Revocation is { } revocation)
                _revocations.Add(revocation);
        }

        return new(decisions);
    }

    private bool IsAuthorized(Write write) => verifier is null || write.Body.Revocation is not null ||
        (write.Author is { } author && verifier.Admit([author], write.Body, _revocations).Accepted is not null);
}
