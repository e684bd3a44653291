using ActorReplicas.Bayou.Access;
using ActorReplicas.Bayou.Sync;
using ActorReplicas.Protocols;

namespace ActorReplicas.Bayou.Tests;

public sealed class AccessTests : IDisposable
{
    private const string Insert = "INSERT INTO t VALUES (1)";

    private static readonly Signer Authority = new("authority"), Ann = new("ann"), Ben = new("ben");
    private static readonly Certificate AnnWrites = Certificate.Grant(Authority, Ann, Privilege.Write);
    private static readonly Certificate BenWrites = AnnWrites.Delegate(Ann, Ben);
    private static readonly User[] Owners = [.. Enumerable.Range(0, 3).Select(site => new Signer($"owner {site}"))
        .Select(key => new User(key, [Certificate.Grant(Authority, key, Privilege.Server)]))];

    private readonly Cluster _cluster = new(
        new DataCollection(new(["CREATE TABLE t (n)"])) { Access = new(new(Authority.PublicKey), site => Owners[site]) }, 3);

    public void Dispose() => _cluster.Dispose();

    [Fact]
    public void A_granted_or_delegated_write_commits_and_survives_a_restart()
    {
        _cluster[1].Write(Insert, client: As(Ann, AnnWrites));
        _cluster[1].Write(Insert, client: As(Ben, BenWrites));
        _cluster[1].Restart();
        _cluster.Settle();

        Assert.Equal("[[1],[1]]", _cluster[2].Rows("SELECT n FROM t", View.Committed));
    }

    [Fact]
    public void A_client_without_the_right_is_refused()
    {
        Assert.Contains("no user", Reason(_cluster[1].Write(Insert)));
        Assert.Contains("not that of ann", Reason(_cluster[1].Write(Insert, client: As(Ben, AnnWrites))));
        Assert.Contains(
            "issuer", Reason(_cluster[1].Write(Insert, client: As(Ben, Certificate.Grant(Ben, Ben, Privilege.Write)))));
        Assert.Contains("read privilege", Reason(_cluster[1].Do(new Read(new("SELECT 1"), View.Full, As(Ann, AnnWrites)))[0]));
    }

    [Fact]
    public void Only_the_issuer_can_revoke()
    {
        Assert.IsType<Refused>(Revoke(0, AnnWrites, Ben)[0]);
        Assert.IsType<WriteAccepted>(Revoke(0, BenWrites, Ann)[0]);
        Assert.IsType<WriteAccepted>(_cluster[0].Write(Insert, client: As(Ann, AnnWrites)));
    }

    [Fact]
    public void The_primary_rejects_what_an_uninformed_server_accepted_and_every_replica_undoes_it()
    {
        Revoke(0, AnnWrites, Authority);
        _cluster[0].Do(new Truncate());
        _cluster[0].Restart();
        _cluster[1].Write(Insert, client: As(Ben, BenWrites));
        _cluster.Pull(2, from: 1);
        Assert.Equal("[[1]]", _cluster[2].Rows("SELECT n FROM t"));

        _cluster.Settle();
        _cluster[2].Restart();

        Assert.All(_cluster.Servers, server => Assert.Equal("[]", server.Rows("SELECT n FROM t")));
        Assert.Contains("client ben", Assert.Single(_cluster[1].Facts.OfType<SessionDenied>()).Reason);
        Assert.Contains("revoked", Reason(_cluster[1].Write(Insert, client: As(Ben, BenWrites))));
    }

    [Fact]
    public void A_revoked_server_can_neither_pull_nor_be_pulled_from()
    {
        Revoke(0, Owners[1].Purse[0], Authority);
        _cluster[1].Write(Insert, client: As(Ann, AnnWrites));

        Assert.All(
            [_cluster.Pull(1, from: 0), _cluster.Pull(0, from: 1)],
            sent => Assert.Equal([MessageKind.Control, MessageKind.Complete], sent.Select(message => message.Kind)));
        Assert.Equal(2, _cluster[0].Facts.OfType<SessionDenied>().Count());
    }

    [Fact]
    public void A_revocation_ends_a_session_that_is_open()
    {
        _cluster[1].Write(Insert, client: As(Ann, AnnWrites));

        _cluster.Pull(0, from: 1, sent =>
        {
            if (sent[0] is WriteMessage)
                Revoke(0, Owners[1].Purse[0], Authority);
            return sent;
        });

        Assert.Equal("[]", _cluster[0].Rows("SELECT n FROM t"));
    }

    [Fact]
    public void A_response_from_another_session_is_refused()
    {
        var init = _cluster[1].Receive(1, _cluster[0].Receive(1, _cluster[1].Begin(1)));

        _cluster[0].Receive(2, init);

        Assert.Single(_cluster[0].Facts.OfType<SessionDenied>());
    }

    [Fact]
    public void A_client_that_keeps_a_revocation_distrusts_the_server() => Assert.Contains("does not trust", Reason(
        _cluster[1].Write(
            Insert, client: As(Ann, AnnWrites) with { Revocations = [Revocation.Of(Owners[1].Purse[0], Authority)] })));

    [Fact]
    public void Signatures_stay_out_of_a_fingerprint()
    {
        Write Signed() => new(new(1, 0), new([]) { Revocation = Revocation.Of(AnnWrites, Authority) });
        var (first, second) = (Signed(), Signed());

        Assert.NotEqual(first.Body.Revocation.Signature, second.Body.Revocation.Signature);
        Assert.Equal(first.Fingerprint, second.Fingerprint);
    }

    private static Client As(Signer key, Certificate held) => new(key.Name) { User = new(key, [held]) };

    private static string Reason(Fact answer) => Assert.IsType<Refused>(answer).Reason;

    private List<Fact> Revoke(int site, Certificate certificate, Signer by) =>
        _cluster[site].Do(new Submit(new([]) { Revocation = Revocation.Of(certificate, by) }));
}
