using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;

namespace ActorReplicas.Kinds.Items;

/// <summary>The <c>conflicts</c> section.</summary>
/// <param name="Resolver">Null for manual resolution.</param>
/// <param name="AbsorbsIdentical">Whether absorbing was asked for.</param>
/// <param name="ResolverShare">The share of replicas that resolve, unless they are listed.</param>
/// <param name="ListedResolvers">The replicas that resolve, if they are listed.</param>
internal sealed record ConflictSettings(
    IConflictResolver? Resolver, bool AbsorbsIdentical, double ResolverShare, IReadOnlySet<int>? ListedResolvers)
{
    public static ConflictSettings Read(Section section, ScenarioContext context)
    {
        var resolvers = section["resolvers"];
        return new ConflictSettings(
            ReadResolver(section["resolution"], context),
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

    private static IConflictResolver? ReadResolver(Setting setting, ScenarioContext context)
    {
        if (setting.Value is HoconObject)
            return ScriptResolver.Read(setting.Section());

        IConflictResolver[] resolvers = [new MergeResolver(), new LastWriterWinsResolver(), .. context.UserCode.All<IConflictResolver>()];
        var name = setting.OneOf([.. resolvers.Select(resolver => resolver.Name), "manual"]);
        return Array.Find(resolvers, resolver => resolver.Name == name);
    }

    private int ResolverCount(int replicas) =>
        ResolverShare == 0 ? 0 : Math.Max(1, (int)Math.Round(ResolverShare * replicas, MidpointRounding.AwayFromZero));
}
