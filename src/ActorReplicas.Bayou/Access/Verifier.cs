using System.Collections.Concurrent;
using System.Security.Cryptography;
using System.Text;

namespace ActorReplicas.Bayou.Access;

/// <summary>The certificate that admits someone, or else why none does.</summary>
internal readonly record struct Verdict(Proof? Accepted, string? Objection);

/// <summary>Checks signatures and chains of certificates against the well-known key of the signing authority.</summary>
internal sealed class Verifier(string authorityKey)
{
    private const int CachedCertificates = 4096;

    private readonly ConcurrentDictionary<string, ECDsa> _keys = new();
    private readonly ConcurrentDictionary<Certificate, bool> _genuine = new();

    /// <summary>Finds a proof that shows the privilege, is signed over the claim and is not revoked.</summary>
    public Verdict Admit(IReadOnlyList<Proof> proofs, Privilege privilege, string claim, IEnumerable<Revocation> revocations)
    {
        var objection = $"no certificate grants the {Certificate.Word(privilege)} privilege";
        foreach (var proof in proofs.Where(proof => proof.Certificate.Privilege == privilege))
        {
            var certificate = proof.Certificate;
            if (!IsGenuine(certificate))
                objection = $"the certificate '{certificate.Name}' is not signed by its issuer";
            else if (IsRevoked(certificate, revocations))
                objection = $"the certificate '{certificate.Name}' is revoked";
            else if (!IsSigned(certificate.HolderKey, claim, proof.Signature))
                objection = $"the signature is not that of {certificate.Holder}";
            else
                return new(proof, null);
        }

        return new(null, objection);
    }

    /// <summary>Finds a proof that its author may make this write.</summary>
    public Verdict Admit(IReadOnlyList<Proof> proofs, WriteBody write, IEnumerable<Revocation> revocations) =>
        Admit(proofs, write.Needs, Proof.ClaimAbout(write), revocations);

    public bool IsGenuine(Revocation revocation) =>
        IsGenuine(revocation.Certificate) && IsSigned(IssuerKey(revocation.Certificate), revocation.Claim, revocation.Signature);

    public static bool IsRevoked(Certificate certificate, IEnumerable<Revocation> revocations) =>
        revocations.Any(revocation => certificate.Chain.Any(link => link.Claim == revocation.Certificate.Claim));

    private bool IsGenuine(Certificate certificate)
    {
        if (_genuine.Count >= CachedCertificates)
            _genuine.Clear();
        return _genuine.GetOrAdd(certificate, leaf => leaf.Chain.Count() <= BayouLimits.Delegations + 1 && leaf.Chain.All(link =>
            link.Privilege == leaf.Privilege && IsSigned(IssuerKey(link), link.Claim, link.Signature)));
    }

    private string IssuerKey(Certificate certificate) => certificate.Parent?.HolderKey ?? authorityKey;

    private bool IsSigned(string publicKey, string claim, string signature)
    {
        try
        {
            var key = _keys.GetOrAdd(publicKey, Import);
            lock (key)
                return key.VerifyData(
                    Encoding.UTF8.GetBytes(claim), Convert.FromBase64String(signature), HashAlgorithmName.SHA256);
        }
        catch (Exception error) when (error is FormatException or CryptographicException)
        {
            return false;
        }
    }

    private static ECDsa Import(string publicKey)
    {
        var key = ECDsa.Create();
        key.ImportSubjectPublicKeyInfo(Convert.FromBase64String(publicKey), out _);
        return key;
    }
}
