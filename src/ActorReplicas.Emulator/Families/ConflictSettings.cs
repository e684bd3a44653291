using ActorReplicas.Emulator.Actors;
using ActorReplicas.Emulator.Bayou.Settings;
using ActorReplicas.Emulator.Scenarios;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;
using ActorReplicas.Protocols.WinFs;

namespace ActorReplicas.Emulator.Families;

/// <summary>The <c>conflicts</c> section.</summary>
/// <param name="Resolver">Null for manual resolution.</param>
/// <param name="AbsorbsIdentical">Whether absorbing was asked for.</param>
/// <param name="ResolverShare">The share of replicas that resolve, unless they are listed.</param>
/// <param name="ListedResolvers">The replicas that resolve, if they are listed.</param>
internal sealed record ConflictSettings(
    IConflictResolver? Resolver, bool AbsorbsIdentical, double ResolverShare, IReadOnlySet<int>? ListedResolvers)
{
    public static ConflictSettings Read(Section section, Reading reading)
    {
        var resolvers = section["resolvers"];
        return new ConflictSettings(
            ReadResolver(section["resolution"], reading),
            section["identical"].OneOf(["absorb", "resolve"]) != "resolve",
            resolvers.IsList || resolvers.Is("all") ? 1 : resolvers.Share(),
            resolvers.IsList ? reading.Replicas(resolvers).ToHashSet() : null);
    }

    /// <summary>
    /// A tombstone can come to cover an absorbed version that it never saw. Once that tombstone is purged, the version is alive
    /// at some replicas and dead at others, with equal knowledge everywhere. So a run that purges does not absorb.
    /// </summary>
    public bool Absorbs(Scenario scenario) => AbsorbsIdentical && !(scenario.Purges && CanPurge(scenario.Family.Protocol));

    public static bool CanPurge(IProtocol protocol) => protocol.Name == WinFsProtocol.Correct.Name;

    public bool AllResolve(int replicas) =>
        Resolver is not null && (ListedResolvers?.Count ?? ResolverCount(replicas)) == replicas;

    public Func<int, bool> ChooseResolvers(RunContext run)
    {
        if (ListedResolvers is not null)
            return ListedResolvers.Contains;
        if (ResolverShare == 1)
            return _ => true;
        var order = Enumerable.Range(0, run.Roster.Count).ToArray();
        run.Random("resolvers").Shuffle(order.AsSpan());
        return order.Take(ResolverCount(order.Length)).ToHashSet().Contains;
    }

    private static IConflictResolver? ReadResolver(Setting setting, Reading reading)
    {
        if (setting.Value is HoconObject)
            return ResolverScript.Read(setting.Section());

        IConflictResolver[] resolvers = [new MergeResolver(), new LastWriterWinsResolver(), .. reading.UserCode.Resolvers];
        var name = setting.OneOf([.. resolvers.Select(resolver => resolver.Name), "manual"]);
        return Array.Find(resolvers, resolver => resolver.Name == name);
    }

    private int ResolverCount(int replicas) =>
        ResolverShare == 0 ? 0 : Math.Max(1, (int)Math.Round(ResolverShare * replicas, MidpointRounding.AwayFromZero));
}
