namespace ActorReplicas.Bayou.Access;

/// <summary>
/// One server's side of access control: it proves itself, admits others and keeps its clients' secure sessions.
/// </summary>
/// <param name="verifier">The collection's verifier.</param>
/// <param name="owner">The user on whose behalf the server runs.</param>
/// <param name="site">The server's identity, which keeps its challenges apart from those of other servers.</param>
/// <param name="revocations">Those that the server knows of now.</param>
internal sealed class Gate(Verifier verifier, User owner, int site, Func<IEnumerable<Revocation>> revocations)
{
    private readonly SortedDictionary<(string Client, Privilege Privilege), Certificate> _sessions = new(
        Comparer<(string Client, Privilege Privilege)>.Create((left, right) =>
            string.CompareOrdinal(left.Client, right.Client) is not 0 and var order ? order : left.Privilege - right.Privilege));

    /// <summary>A replica has no randomness. A challenge is fresh because the occasion that it names never comes again.</summary>
    public string Challenge(string occasion) => $"challenge from site {site} for {occasion}";

    public IReadOnlyList<Proof> Respond(string challenge) => owner.Prove(Privilege.Server, challenge);

    public Verdict AdmitServer(IReadOnlyList<Proof> response, string occasion) =>
        verifier.Admit(response, Privilege.Server, Challenge(occasion), revocations());

    public Verdict AdmitWrite(User? author, WriteBody write) =>
        verifier.Admit(author?.Prove(write.Needs, Proof.ClaimAbout(write)) ?? [], write, revocations());

    /// <summary>A write that the server makes in its own name.</summary>
    public Verdict AdmitOwnWrite(WriteBody write) => AdmitWrite(owner, write);

    /// <summary>
    /// Opens a client's secure session by challenges both ways, unless it is open. Returns why it cannot be opened.
    /// </summary>
    public string? Open(Client? client, Privilege privilege, TimeSpan now)
    {
        if (client?.User is not { } user)
            return "the collection has access control, and the client acts for no user";
        if (_sessions.TryGetValue((client.Name, privilege), out var open) && open.HolderKey == user.Key.PublicKey)
            return null;

        var toServer = $"challenge from client {client.Name} at {now.Ticks}";
        if (verifier.Admit(Respond(toServer), Privilege.Server, toServer, client.Revocations).Objection is { } distrust)
            return $"the client does not trust the server: {distrust}";
        var toClient = Challenge($"client {client.Name} at {now.Ticks}");
        var verdict = verifier.Admit(user.Prove(privilege, toClient), privilege, toClient, revocations());
        if (verdict.Accepted is { } proof)
            _sessions[(client.Name, privilege)] = proof.Certificate;
        return verdict.Objection;
    }

    /// <summary>Ends the secure sessions that rest on a revoked certificate, and names their clients.</summary>
    public IReadOnlyList<string> EndRevokedSessions()
    {
        var revoked = _sessions.Where(session => IsRevoked(session.Value)).Select(session => session.Key).ToList();
        revoked.ForEach(session => _sessions.Remove(session));
        return revoked.ConvertAll(session => session.Client);
    }

    public bool IsRevoked(Certificate certificate) => Verifier.IsRevoked(certificate, revocations());
}

/// <summary>A collection's access control.</summary>
/// <param name="Verifier">Knows the signing authority's key.</param>
/// <param name="OwnerOf">The user on whose behalf a site runs.</param>
internal sealed record AccessPolicy(Verifier Verifier, Func<int, User> OwnerOf);
