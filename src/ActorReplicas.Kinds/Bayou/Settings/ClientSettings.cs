using ActorReplicas.Bayou;
using ActorReplicas.Bayou.Access;
using ActorReplicas.Hocon;

namespace ActorReplicas.Kinds.Bayou.Settings;

/// <summary>The clients that a scenario declares. Each user is also a client of the same name, with no guarantees.</summary>
internal sealed class ClientSettings(IReadOnlyList<Client> declared, Keyring? keyring)
{
    private readonly List<Client> _all =
        [.. declared.UnionBy(
            keyring?.Names.Select(user => new Client(user) { User = keyring[user] }) ?? [], client => client.Name)];

    /// <summary>Those that make generated writes: the declared ones, or else the users who may write.</summary>
    public IReadOnlyList<Client> Generating => declared.Count > 0
        ? declared
        : _all.FindAll(client => client.User!.Purse.Any(held => held.Privilege == Privilege.Write));

    public static ClientSettings Read(Section clients, Keyring? keyring) =>
        new([.. clients.Keys.Select(name => ReadClient(name, clients[name].Section(), keyring))], keyring);

    /// <summary>The client that a step names, if it names one. Where none is declared, any name will do.</summary>
    public Client? Find(Setting setting)
    {
        if (!setting.IsSet)
            return null;
        var name = _all.Count == 0 ? setting.Name() : setting.OneOf(_all.Select(client => client.Name)) ?? "";
        return _all.Find(client => client.Name == setting.Text()) ?? _all.Find(client => client.Name == name) ?? new Client(name);
    }

    private static Client ReadClient(string name, Section client, Keyring? keyring)
    {
        var guarantees = client["guarantees"];
        var user = client["user"];
        var wanted = guarantees.Is("all") ? Guarantees.All
            : guarantees.IsSet ? guarantees.Items().Aggregate(Guarantees.None, (all, one) => all | ReadGuarantee(one))
            : Guarantees.None;
        if (keyring is null)
            client.Refuse("user", "needs bayou.users");
        var actsFor = !user.IsSet && keyring?.Names.Contains(name) == true ? name : keyring?.ReadName(user);
        return new(name, wanted) { User = actsFor is null ? null : keyring![actsFor] };
    }

    private static Guarantees ReadGuarantee(Setting setting)
    {
        var name = setting.OneOf(Client.GuaranteeNames.Select(named => named.Name));
        return Client.GuaranteeNames.FirstOrDefault(named => named.Name == name).Guarantee;
    }
}
