using ActorReplicas.Emulator.Observing;
using ActorReplicas.Emulator.Replicas;
using ActorReplicas.Kinds.Items.Merging;
using ActorReplicas.Protocols;

namespace ActorReplicas.Kinds.Items.Checks;

/// <summary>
/// A merge gives one result whichever sibling comes first, and whichever two of three concurrent versions meet first. The check
/// calls the resolver again in the orders that this run happened not to take.
/// </summary>
internal sealed class OrderIndependence(Observer observer, MergeRules rules, MergeStory story, int replica)
{
    // Each third version costs five more calls, and one more seldom shows what the first two did not.
    private const int MostThirds = 2;

    private readonly Effects _ignored = new(replica, owner: null);

    public void Inspect(ItemHistory item, VersionRecord[] siblings, Content merged)
    {
        var versions = Array.ConvertAll(siblings, sibling => sibling.Version);
        var forwards = versions.Length == 2 ? merged : Resolve(versions);
        var backwards = Resolve([.. versions.Reverse()]);
        if (forwards is not null && backwards is not null && !forwards.Equals(backwards))
        {
            Fail(item, "whichever sibling comes first", story.Sides(versions, forwards, ("swapped", backwards.Json)));
            return;
        }

        var pair = siblings[..2];
        var thirds = siblings[2..].Union(item.Records.Where(record => record.Holders > 0))
            .Where(third => Array.TrueForAll(pair, sibling => sibling.IsConcurrentWith(third)));
        foreach (var third in thirds.Take(MostThirds))
            InspectGroupings(item, [pair[0].Version, pair[1].Version, third.Version], versions.Length == 2 ? merged : null);
    }

    private void InspectGroupings(ItemHistory item, ItemVersion[] three, Content? firstTwo)
    {
        List<(string Order, string? Result)> outcomes = [];
        foreach (var (first, second, last) in new[] { (0, 1, 2), (0, 2, 1), (1, 2, 0) })
        {
            ItemVersion[] pair = [three[first], three[second]];
            if (((last == 2 ? firstTwo : null) ?? Resolve(InSiteOrder(pair))) is not { } content)
                return;

            // As the replica that made the first of them would number it.
            var id = pair[0].Id with { Counter = pair[0].Id.Counter + 1 };
            var ancestry = Ancestry.After(pair, observer.Run.Earlier.Clock + observer.Now);
            var between = new ItemVersion(item.Key, id, content.With(ancestry), pair.Max(version => version.WrittenAt), pair);
            if (Resolve(InSiteOrder([between, three[last]])) is not { } result)
                return;
            outcomes.Add(
                ($"{story.NameOf(pair[0])} with {story.NameOf(pair[1])}, then {story.NameOf(three[last])}", result.Json));
        }

        if (outcomes.DistinctBy(outcome => outcome.Result).Count() > 1)
            Fail(item, "whichever two of three concurrent versions meet first", story.Sides(three, result: null, [.. outcomes]));
    }

    private static ItemVersion[] InSiteOrder(ItemVersion[] versions) => [.. versions.OrderBy(version => version.Id.Packed)];

    private Content? Resolve(ItemVersion[] siblings)
    {
        var (content, failure) = rules.Resolve(siblings, _ignored);
        if (failure is not null)
            observer.Violate(
                MergeRules.ResolverError, story.OfFailure(replica, siblings, failure), siblings[0].Item.Name, replica);
        return content;
    }

    private void Fail(ItemHistory item, string whichever, string lines) => observer.Violate(
        MergeRules.OrderIndependent,
        $"Merging {item.Key} should give one result {whichever}, but it does not. So what users end up with depends on the order "
            + $"of syncs.{lines}",
        item.Key.Name, replica);
}
