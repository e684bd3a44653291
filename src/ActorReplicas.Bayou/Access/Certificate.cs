using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Bayou.Access;

internal enum Privilege
{
    Read,
    Write,
    Server,
}

/// <summary>A grant signed by the authority or, if it has a parent, a delegation signed by the parent's holder.</summary>
internal sealed record Certificate(string Holder, string HolderKey, Privilege Privilege, Certificate? Parent, string Signature)
{
    /// <summary>As <c>write for bob from alice</c>. It is what a revocation names.</summary>
    public string Name => $"{Word(Privilege)} for {string.Join(" from ", Chain.Select(link => link.Holder))}";

    /// <summary>This certificate and those that it encloses.</summary>
    public IEnumerable<Certificate> Chain => Parent is null ? [this] : Parent.Chain.Prepend(this);

    /// <summary>What the signature is over.</summary>
    public string Claim => $"{Parent?.Claim}{new JArray(Holder, HolderKey, Word(Privilege)).ToString(Formatting.None)}";

    public static string Word(Privilege privilege) => privilege.ToString().ToLowerInvariant();

    public static Certificate Grant(Signer authority, Signer holder, Privilege privilege) =>
        new Certificate(holder.Name, holder.PublicKey, privilege, null, "").SignedBy(authority);

    public Certificate Delegate(Signer from, Signer to) =>
        new Certificate(to.Name, to.PublicKey, Privilege, this, "").SignedBy(from);

    public JObject ToJson() => Json.Object(
        ("holder", Holder), ("key", HolderKey), ("privilege", Word(Privilege)), ("parent", Parent?.ToJson()),
        ("signature", Signature));

    public static Certificate FromJson(JToken json) => new(
        (string)json["holder"]!, (string)json["key"]!, Enum.Parse<Privilege>((string)json["privilege"]!, ignoreCase: true),
        json["parent"] is { } parent ? FromJson(parent) : null, (string)json["signature"]!);

    private Certificate SignedBy(Signer issuer) => this with { Signature = issuer.Sign(Claim) };
}

/// <summary>Withdraws a certificate and all that are delegated from it. Only its issuer can sign one.</summary>
internal sealed record Revocation(Certificate Certificate, string Signature)
{
    public string Claim => ClaimAbout(Certificate);

    public static Revocation Of(Certificate certificate, Signer issuer) => new(certificate, issuer.Sign(ClaimAbout(certificate)));

    public JObject ToJson() => Json.Object(("certificate", Certificate.ToJson()), ("signature", Signature));

    public static Revocation FromJson(JToken json) => new(Certificate.FromJson(json["certificate"]!), (string)json["signature"]!);

    private static string ClaimAbout(Certificate certificate) => $"revoke {certificate.Claim}";
}

/// <summary>A certificate, and its holder's signature over a challenge or a write.</summary>
internal sealed record Proof(Certificate Certificate, string Signature)
{
    public static string ClaimAbout(WriteBody write) => $"write {write.ToJson().ToString(Formatting.None)}";

    public JObject ToJson() => Json.Object(("certificate", Certificate.ToJson()), ("signature", Signature));

    public static Proof FromJson(JToken json) => new(Certificate.FromJson(json["certificate"]!), (string)json["signature"]!);
}
