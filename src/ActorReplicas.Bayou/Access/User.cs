namespace ActorReplicas.Bayou.Access;

/// <summary>A key pair and a purse of certificates. Clients and servers act on a user's behalf.</summary>
internal sealed record User(Signer Key, IReadOnlyList<Certificate> Purse)
{
    /// <summary>
    /// Signs a claim under each certificate held for the privilege, since the other side may know one to be revoked.
    /// </summary>
    public IReadOnlyList<Proof> Prove(Privilege privilege, string claim)
    {
        var signature = Key.Sign(claim);
        return [.. Purse.Where(held => held.Privilege == privilege).Select(held => new Proof(held, signature))];
    }
}
