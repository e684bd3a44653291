using System.Collections.Immutable;
using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace Ancestry;

/// <summary>A whole protocol with no vectors at all: like a commit in Git, each version knows all its ancestors.</summary>
public sealed class AncestryProtocol : IProtocol
{
    public string Name => "ancestry";

    public IReplica CreateReplica(ReplicaSetup setup) => new AncestryReplica(setup);
}

internal sealed class AncestryReplica : IItemReplica
{
    private readonly ReplicaSetup _setup;
    private readonly Dictionary<ItemKey, Head[]> _heads;

    public AncestryReplica(ReplicaSetup setup)
    {
        _setup = setup;
        _heads = setup.StoredUnder("item/").ToDictionary(
            row => setup.Items[row.Name],
            row => row.Value.Select(json => Head.FromJson(setup.Items[row.Name], json)).ToArray());
    }

    // A copy, because later inputs must not change what has been handed out.
    public IKnowledge Knowledge => new Heads(new(_heads));

    public ImmutableArray<ItemVersion> Read(ItemKey item) => [.. HeadsOf(item).Select(head => head.Version)];

    public void Execute(Command command, TimeSpan now, IEffects effects)
    {
        if (command is Update { Item: var item } update)
            Keep(item, [Successor(item, HeadsOf(item), update.ContentOver(Read(item), _setup.Site), now)], effects);
    }

    public void Pull(int session, IEffects effects) => effects.Send(new InitMessage(Knowledge));

    public void Receive(int session, SyncMessage message, IEffects effects)
    {
        if (message is InitMessage init)
        {
            foreach (var head in _heads.Values.SelectMany(heads => heads))
            {
                if (!init.Knowledge.Contains(head.Version.Item, head.Version.Id))
                    effects.Send(new HeadMessage(head));
            }

            effects.Send(new CompleteMessage());
        }
        else if (message is HeadMessage data)
        {
            Accept(data.Head, effects);
        }
    }

    private void Accept(Head arriving, IEffects effects)
    {
        var item = arriving.Version.Item;
        if (HeadsOf(item).Any(head => head.Follows(arriving)))
            return;

        Head[] heads =
            [.. HeadsOf(item).Where(head => !arriving.Follows(head)).Append(arriving).OrderBy(head => head.Version.Id.Site)];
        if (heads.Length > 1)
        {
            effects.Observe(new ConflictDetected());
            if (_setup.Conflicts.Resolver?.Resolve([.. heads.Select(head => head.Version)], effects) is { } content)
                heads = [Successor(item, heads, content, heads.Max(head => head.Version.WrittenAt))];
        }

        Keep(item, heads, effects);
    }

    private Head Successor(ItemKey item, Head[] parents, Content content, TimeSpan time)
    {
        var history = parents.SelectMany(parent => parent.History).ToHashSet();
        var id = new VersionId(_setup.Site, history.Count(ancestor => ancestor.Site == _setup.Site) + 1);
        return new Head(new ItemVersion(item, id, content, time, parents.Select(parent => parent.Version)), [.. history, id]);
    }

    private void Keep(ItemKey item, Head[] heads, IEffects effects)
    {
        _heads[item] = heads;
        if (effects.IsStoring)
            effects.Store("item/" + item.Name, new JArray(heads.Select(head => head.ToJson())));
    }

    private Head[] HeadsOf(ItemKey item) => _heads.GetValueOrDefault(item, []);
}
