using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ActorReplicas.Hocon;
using ActorReplicas.Workers;
using Akka.Actor;

namespace ActorReplicas.Cli.Tests.Cluster;

public sealed class TlsTests : IDisposable
{
    private const string Scenario = "replicas = 3, runs = 3, workload { kind = rounds, rounds = 2 }";

    private readonly Replicas _replicas = new();

    [Fact]
    public void Both_ends_must_show_a_certificate_of_the_others_authority()
    {
        using X509Certificate2 ours = Authority("ours"), theirs = Authority("theirs"), partner = Authority("partner");
        using var worker = Start(Options("worker", ours, ours, partner));
        Outcome Run(string wait, params string[] tls) =>
            _replicas.Run(Scenario, ["--json", "--workers", $"{worker.Endpoint}", "--worker-wait", wait, .. tls]);
        var (good, local) = (Options("command", ours, ours), _replicas.Run(Scenario, "--json"));
        Assert.Equal(local.Out, Run("2min", good).Out);

        // No TLS; a command that the worker does not trust; a worker that the command does not trust.
        foreach (var tls in new[] { [], Options("stranger", theirs, theirs, ours), Options("wary", partner, partner) })
        {
            var outcome = Run("1s", tls);
            Assert.Equal(3, outcome.Code);
            Assert.Contains("no worker answered", outcome.Error);
        }

        Assert.Equal(local.Out, Run("2min", good).Out);
    }

    [Fact]
    public void A_worker_with_a_wrong_certificate_does_not_unsettle_the_cluster()
    {
        using X509Certificate2 ours = Authority("ours"), theirs = Authority("theirs");
        var good = Options("good", ours, ours);
        using var stranger = Start(Options("stranger", theirs, theirs));
        using var first = Start(good);
        var log = new ConcurrentQueue<string>();
        using var second = Start([.. good, "--join", $"{first.Endpoint},{stranger.Endpoint}"], log.Enqueue);

        // By then it has failed to shake hands several times.
        HealingTests.Until(() => log.Any(line => line.Contains($"no worker has answered at {stranger.Endpoint}")));
        HealingTests.UntilTogether(first, second);

        Assert.DoesNotContain(log, line => line.Contains("went on without"));
        var shutdown = CoordinatedShutdown.Get(second.Node.System);
        Assert.Same(CoordinatedShutdown.UnknownReason.Instance, shutdown.ShutdownReason);
    }

    [Fact]
    public void An_intermediate_authority_counts_if_it_is_listed_with_its_root()
    {
        using var root = Authority("root");
        using var middle = Authority("middle", root);
        var chained = Options("node", middle, root, middle);
        using var worker = Start(chained);

        Assert.Equal(0, _replicas.Run(Scenario, ["--workers", $"{worker.Endpoint}", "--worker-wait", "2min", .. chained]).Code);
        Assert.Throws<UsageException>(() => Start(Options("no-root", middle, middle)));
        Assert.Throws<UsageException>(() => Start(Options("no-middle", middle, root)));
    }

    [Fact]
    public void Files_that_cannot_work_are_refused_at_once()
    {
        using X509Certificate2 ours = Authority("ours"), theirs = Authority("theirs");
        var (good, other) = (Options("good", ours, ours), Options("other", ours, ours));
        Refused("go together", good[..4]);
        Refused("not signed by", Options("stranger", theirs, ours));
        Refused("cannot be used", [.. good[..2], .. other[2..]]);
        Refused("cannot be used", [.. good[..5], _replicas.PathOf("missing.pem")]);

        static void Refused(string cause, string[] options)
        {
            var worker = new Commands.WorkerCommand(null);
            Assert.Contains(cause, Assert.Throws<UsageException>(() => worker.Settings(worker.Parse(options))).Message);
        }
    }

    public void Dispose() => _replicas.Dispose();

    private static Worker Start(string[] options, Action<string> log = null)
    {
        var command = new Commands.WorkerCommand(null);
        var settings = command.Settings(command.Parse(["--listen", "127.0.0.1:0", "--jobs", "1", .. options]));
        return new Worker(settings with { Log = log ?? settings.Log, Tuning = "akka.cluster.gossip-interval = 300ms" });
    }

    private static X509Certificate2 Authority(string name, X509Certificate2 issuer = null)
    {
        var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(new X509BasicConstraintsExtension(true, false, 0, true));
        return issuer is null
            ? request.CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1))
            : request.Create(issuer, issuer.NotBefore, issuer.NotAfter, [1]).CopyWithPrivateKey(key);
    }

    private string[] Options(string name, X509Certificate2 issuer, params X509Certificate2[] trusted)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var certificate = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256)
            .Create(issuer, issuer.NotBefore, issuer.NotAfter, RandomNumberGenerator.GetBytes(8));
        return
        [
            "--tls-cert", _replicas.Write($"{name}.pem", certificate.ExportCertificatePem()),
            "--tls-key", _replicas.Write($"{name}.key", key.ExportPkcs8PrivateKeyPem()),
            "--tls-ca", _replicas.Write(
                $"{name}-ca.pem", string.Join('\n', trusted.Select(authority => authority.ExportCertificatePem()))),
        ];
    }
}
