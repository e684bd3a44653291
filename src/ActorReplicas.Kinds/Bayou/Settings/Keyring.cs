using System.Collections.Concurrent;
using ActorReplicas.Bayou;
using ActorReplicas.Bayou.Access;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;

namespace ActorReplicas.Kinds.Bayou.Settings;

/// <summary>
/// A scenario's signing authority, users and certificates. Each replica runs for a user of its own name, who is granted the
/// server privilege unless it is delegated to them.
/// </summary>
internal sealed class Keyring
{
    private const int MostUsers = 10_000;

    // Keys follow from names, so all scenarios share them; making one takes far longer than a small run.
    private static readonly ConcurrentDictionary<string, Signer> Keys = new();

    // No user can have this name.
    private static readonly Signer Authority = new("");

    private readonly ConcurrentDictionary<string, User> _users = new();
    private readonly List<Certificate> _certificates = [];
    private readonly Roster _roster;

    private Keyring(IReadOnlyList<string> names, Roster roster)
    {
        Names = names;
        _roster = roster;
    }

    public IReadOnlyList<string> Names { get; }

    public Verifier Verifier { get; } = new(Authority.PublicKey);

    public User this[string name] => _users.GetOrAdd(name, _ => new(KeyOf(name), PurseOf(name)));

    /// <summary>Null unless the scenario names users.</summary>
    public static Keyring? Read(Section bayou, ScenarioContext context)
    {
        var users = bayou["users"].Section();
        List<string> names = [.. users.Keys];
        if (names.Count > MostUsers || names.Contains(""))
            users.Problem($"must have at most {Words.Number(MostUsers)} users, each with a name");
        if (names.Count is 0 or > MostUsers)
        {
            users.AllowAnyKey();
            bayou.Refuse("delegations", "needs bayou.users");
            return null;
        }

        var keyring = new Keyring(names, context.Roster);
        keyring._certificates.AddRange(names.SelectMany(
            name => users[name].Items().Select(ReadPrivilege).Distinct(),
            (name, privilege) => Certificate.Grant(Authority, KeyOf(name), privilege)));
        foreach (var delegation in bayou["delegations"].Items(MostUsers))
            keyring.ReadDelegation(delegation.Section());
        return keyring;
    }

    /// <summary>A user's or a replica's name, or null if the setting has neither.</summary>
    public string? ReadName(Setting setting) =>
        Names.Concat(_roster.Names).FirstOrDefault(name => setting.IsSet && name == setting.Text())
        ?? setting.OneOf(Names.Union(_roster.Names));

    /// <summary>
    /// The revocation, signed by the issuer, of the certificate that <c>user</c>, <c>privilege</c> and <c>from</c> name.
    /// </summary>
    public Revocation? ReadRevocation(Section step)
    {
        var user = ReadName(step["user"]);
        var privilege = ReadPrivilege(step["privilege"]);
        var issuer = step["from"].IsSet ? ReadName(step["from"]) : null;
        if (user is null)
            return null;
        var held =
            this[user].Purse.Where(held => held.Privilege == privilege && (issuer is null || held.Parent?.Holder == issuer));
        if (held.FirstOrDefault() is { } certificate)
            return Revocation.Of(certificate, certificate.Parent is { } parent ? KeyOf(parent.Holder) : Authority);
        var source = issuer is null ? "" : $" from {issuer}";
        step.Problem($"has nothing to revoke: {user} holds no {Certificate.Word(privilege)} certificate{source}");
        return null;
    }

    private static Signer KeyOf(string name) => Keys.GetOrAdd(name, _ => new(name));

    private static Privilege ReadPrivilege(Setting setting) =>
        Enum.Parse<Privilege>(setting.OneOf(Enum.GetValues<Privilege>().Select(Certificate.Word)) ?? "read", ignoreCase: true);

    private List<Certificate> PurseOf(string name)
    {
        var purse = _certificates.FindAll(held => held.Holder == name);
        if (_roster.IndexOf(name) is not null && !purse.Exists(held => held.Privilege == Privilege.Server))
            purse.Add(Certificate.Grant(Authority, KeyOf(name), Privilege.Server));
        return purse;
    }

    private void ReadDelegation(Section delegation)
    {
        var from = ReadName(delegation["from"]);
        var to = ReadName(delegation["to"]);
        var privilege = ReadPrivilege(delegation["privilege"]);
        if (from is null || to is null)
            return;
        if (PurseOf(from).Find(held => held.Privilege == privilege) is not { } parent)
            delegation.Problem(
                $"has {from} delegate {Certificate.Word(privilege)}, which {from} does not hold", "Grant or delegate it first.");
        else if (parent.Chain.Count() > BayouLimits.Delegations)
            delegation.Problem($"makes a chain of more than {BayouLimits.Delegations} delegations");
        else
            _certificates.Add(parent.Delegate(KeyOf(from), KeyOf(to)));
    }
}
