using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Kinds.Items.Merging;
using ActorReplicas.Protocols;

namespace ActorReplicas.Kinds.Items;

/// <summary>The <c>conflicts</c> section.</summary>
/// <param name="Merging">The resolver, the documents and the promises.</param>
/// <param name="AbsorbsIdentical">Whether absorbing was asked for.</param>
/// <param name="ResolverShare">The share of replicas that resolve, unless they are listed.</param>
/// <param name="ListedResolvers">The replicas that resolve, if they are listed.</param>
internal sealed record ConflictSettings(
    MergeRules Merging, bool AbsorbsIdentical, double ResolverShare, IReadOnlySet<int>? ListedResolvers)
{
    public IConflictResolver? Resolver => Merging.Resolver;

    public static ConflictSettings Read(Section section, Setting documents, ScenarioContext context)
    {
        var resolvers = section["resolvers"];
        return new ConflictSettings(
            MergeRules.Read(section, documents, context),
            section["identical"].OneOf(["absorb", "resolve"]) != "resolve",
            resolvers.IsList || resolvers.Is("all") ? 1 : resolvers.Share(),
            resolvers.IsList ? context.Replicas(resolvers).ToHashSet() : null);
    }

    public bool AllResolve(int replicas) =>
        Resolver is not null && (ListedResolvers?.Count ?? ResolverCount(replicas)) == replicas;

    /// <summary>Null stands for all.</summary>
    public IReadOnlySet<int>? ChooseResolvers(RunSettings run)
    {
        if (ListedResolvers is not null || ResolverShare == 1)
            return ListedResolvers;
        var order = Enumerable.Range(0, run.Roster.Count).ToArray();
        run.Random("resolvers").Shuffle(order.AsSpan());
        return order.Take(ResolverCount(order.Length)).ToHashSet();
    }

    private int ResolverCount(int replicas) =>
        ResolverShare == 0 ? 0 : Math.Max(1, (int)Math.Round(ResolverShare * replicas, MidpointRounding.AwayFromZero));
}
