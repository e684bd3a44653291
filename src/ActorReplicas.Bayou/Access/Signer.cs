using System.Security.Cryptography;
using System.Text;

namespace ActorReplicas.Bayou.Access;

/// <summary>A named ECDSA P-256 key pair.</summary>
internal sealed class Signer : IDisposable
{
    private readonly ECDsa _key;

    /// <summary>
    /// The key follows from the name, so that a later run on the same store can check what an earlier one signed. That suits
    /// an emulator, whose users have no secrets, and nothing else.
    /// </summary>
    public Signer(string name)
    {
        var secret = SHA256.HashData(Encoding.UTF8.GetBytes($"bayou key of {name}"));
        // Keeps the number below the order of the curve.
        secret[0] &= 0x7F;
        _key = ECDsa.Create(new ECParameters { Curve = ECCurve.NamedCurves.nistP256, D = secret });
        Name = name;
        PublicKey = Convert.ToBase64String(_key.ExportSubjectPublicKeyInfo());
    }

    public string Name { get; }

    public string PublicKey { get; }

    public string Sign(string claim)
    {
        lock (_key)
            return Convert.ToBase64String(_key.SignData(Encoding.UTF8.GetBytes(claim), HashAlgorithmName.SHA256));
    }

    public void Dispose() => _key.Dispose();
}
