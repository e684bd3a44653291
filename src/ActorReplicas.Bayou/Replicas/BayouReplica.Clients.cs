using ActorReplicas.Bayou.Access;
using ActorReplicas.Protocols;

namespace ActorReplicas.Bayou;

internal sealed partial class BayouReplica
{
    private void Accept(Submit submit, TimeSpan now, IEffects effects)
    {
        var (body, client) = submit;
        var refusal = Authorize(submit, now, out var author)
                      ?? Unmet(client, Log.Knowledge.Full, Guarantees.OnWrites)
                      ?? (Views.Objection(body) is { } objection ? new Refused(RefusalCause.Sql, objection) : null);
        if (refusal is not null)
        {
            effects.Observe(refusal);
            return;
        }

        // The logical clock: ahead of every write seen, so that a write is ordered after all that it could depend on.
        var stamp = Math.Max(now.Ticks / TimeSpan.TicksPerMicrosecond, Log.Knowledge.Full.LatestStamp + 1);
        var write = new Write(new(stamp, Site), body, author);
        var executed = Views.Execute(new(write));
        if (executed.Outcome.IsRefusable)
        {
            Views.RollBack(Log.Tentative.Count, NoEffects.Instance);
            effects.Observe(new Refused(RefusalCause.Sql, executed.Outcome.Failure!));
            return;
        }

        effects.Observe(
            new WriteAccepted(write, client is null ? null : client with { Written = client.Written.With(write.Id) }));
        effects.Observe(executed);
        Add(write, effects);
        Views.Logged(Log);
        Views.CheckInvariants(View.Full, effects);
        _executed = Log.Knowledge;
    }

    private Fact Answer(Read read, TimeSpan now)
    {
        var (query, view, client) = read;
        var visible = view == View.Committed ? Log.Knowledge.Committed : Log.Knowledge.Full;
        if ((Denied(_gate?.Open(client, Privilege.Read, now)) ?? Unmet(client, visible, Guarantees.OnReads)) is { } refusal)
            return refusal;
        try
        {
            var rows = Views.QueryTagged(query, view);
            return new ReadAnswered(rows, view, client is null ? null : client with { Read = client.Read.Union(visible) });
        }
        catch (WriteFailure failure)
        {
            return new Refused(RefusalCause.Sql, failure.Message);
        }
    }

    private Refused? Authorize(Submit submit, TimeSpan now, out Proof? author)
    {
        author = null;
        // A revocation needs no privilege: its signature is its authority, and so it may carry nothing else.
        if (submit.Write.Revocation is { } revocation)
        {
            var isGenuine = _collection.Access?.Verifier.IsGenuine(revocation) == true && !submit.Write.Statements.Any();
            return isGenuine ? null : Denied("only the issuer of a certificate can revoke it, in a write that does nothing else");
        }

        if (_gate is null)
            return null;
        var isOwn = submit is { Client: null, Write.Heir: not null };
        if (!isOwn && _gate.Open(submit.Client, Privilege.Write, now) is { } objection)
            return Denied(objection);
        (author, var reason) = isOwn ? _gate.AdmitOwnWrite(submit.Write) : _gate.AdmitWrite(submit.Client?.User, submit.Write);
        return Denied(reason);
    }

    private static Refused? Denied(string? reason) => reason is null ? null : new(RefusalCause.Access, reason);

    private static Refused? Unmet(Client? client, StampVector view, Guarantees bearing) =>
        client?.UnmetBy(view, bearing) is { } unmet and not Guarantees.None
            ? new(RefusalCause.Guarantee, $"the replica is too far behind to give {client.Name} {Client.Describe(unmet)}")
            : null;
}
