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

/// <summary>What a committer takes from the primary's log when both start.</summary>
/// <param name="Known">The commits so far.</param>
/// <param name="Revocations">The committed revocations.</param>
/// <param name="Undecided">The writes that the primary had stored without a commit number when it stopped.</param>
internal sealed record CommitterStart(BayouKnowledge Known, IReadOnlyList<Revocation> Revocations, IReadOnlyList<Write> Undecided)
{
    public static CommitterStart Of(WriteLog log) => new(log.Knowledge, [.. log.CommittedRevocations], [.. log.Tentative]);
}

/// <summary>
/// Numbers writes in the order that the primary hands them over, and checks each submitter's rights a second time. It stores
/// nothing: a number exists only once the primary has stored it, and nobody else hears of it before that. So a committer
/// rebuilt from the primary's log, and handed its tentative writes, never gives a number twice.
/// </summary>
internal sealed class Committer(CommitterStart start, Verifier? verifier)
{
    private readonly List<Revocation> _revocations = [.. start.Revocations];
    private StampVector _decided = start.Known.Committed;
    private long _number = start.Known.Commits;

    public Commit Decide(IEnumerable<Write> writes)
    {
        List<Decision> decisions = [];
        foreach (var write in writes.Where(write => !_decided.Covers(write.Id)))
        {
            decisions.Add(new(++_number, write.Id, !IsAuthorized(write)));
            _decided = _decided.With(write.Id);
            if (write.Body.Revocation is { } revocation)
                _revocations.Add(revocation);
        }

        return new(decisions);
    }

    private bool IsAuthorized(Write write) => verifier is null || write.Body.Revocation is not null ||
        (write.Author is { } author &&
         verifier.Admit([author], Privilege.Write, Proof.ClaimAbout(write.Body), _revocations).Accepted is not null);
}
