using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using ActorReplicas.Hocon;

namespace ActorReplicas.Workers;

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

    public static Tls Load(string certificate, string key, string authority)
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
