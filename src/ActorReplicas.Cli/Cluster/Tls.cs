using System.CommandLine;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ActorReplicas.Cli.Commands;

namespace ActorReplicas.Cli.Cluster;

/// <summary>
/// This node's certificate, and the authority whose certificates make a node one of the cluster. The system's roots do not.
/// </summary>
internal sealed record Tls(X509Certificate2 Certificate, X509Certificate2Collection Authority)
{
    public bool Trusts(X509Certificate2? peer)
    {
        using var chain = new X509Chain();
        var policy = chain.ChainPolicy;
        policy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        policy.RevocationMode = X509RevocationMode.NoCheck;
        policy.DisableCertificateDownloads = true;
        policy.CustomTrustStore.AddRange(Authority);
        policy.ExtraStore.AddRange(Authority);
        return peer is not null && chain.Build(peer);
    }
}

internal sealed class TlsOptions
{
    private readonly Option<string?> _certificate =
        CommonOptions.Path("--tls-cert", "This node's certificate, in PEM. Any address but loopback needs TLS.");
    private readonly Option<string?> _key = CommonOptions.Path("--tls-key", "Its private key, in PEM.");
    private readonly Option<string?> _authority =
        CommonOptions.Path("--tls-ca", "The authority that signed every node's certificate, in PEM.");

    public IEnumerable<Option<string?>> Options => [_certificate, _key, _authority];

    public Tls? Read(ParseResult arguments) => Options.Select(arguments.GetValue).ToList() switch
    {
        [null, null, null] => null,
        [{ } certificate, { } key, { } authority] => Load(certificate, key, authority),
        _ => throw new UsageException("--tls-cert, --tls-key and --tls-ca go together. Give all three."),
    };

    private static Tls Load(string certificate, string key, string authority)
    {
        try
        {
            // Windows cannot shake hands with a key that came straight from PEM.
            using var read = X509Certificate2.CreateFromPemFile(certificate, key);
            var tls = new Tls(X509CertificateLoader.LoadPkcs12(read.Export(X509ContentType.Pkcs12), null), []);
            tls.Authority.ImportFromPemFile(authority);
            return tls.Trusts(tls.Certificate) ? tls : throw new UsageException(
                $"--tls-cert: '{certificate}' is out of date, or is not signed by the authority in '{authority}'.");
        }
        catch (Exception failure)
            when (failure is CryptographicException or IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UsageException(
                $"the TLS files '{certificate}', '{key}' and '{authority}' cannot be used. {failure.Message}");
        }
    }
}
