using System.Collections.Concurrent;
using System.Reflection;
using System.Runtime.CompilerServices;
using Akka.Actor;
using Akka.Actor.Internal;
using Akka.Dispatch;
using Akka.Util;

namespace ActorReplicas.Stepping.AkkaSeams;

/// <summary>The members of Akka that a simulation needs and that are not public.</summary>
internal static class AkkaInternals
{
    private const BindingFlags Hidden = BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    private static readonly Lazy<bool> Checked = new(() =>
    {
        foreach (var accessor in typeof(AkkaInternals).GetMethods(BindingFlags.Public | BindingFlags.Static))
        {
            if (accessor.GetCustomAttribute<UnsafeAccessorAttribute>() is { } target)
                Member(accessor.GetParameters()[0].ParameterType, target.Name ?? accessor.Name);
        }

        return ResumeHandler is not null ? true : throw Missing("ActorTaskSchedulerMessage");
    });

    /// <summary>The system message that resumes an async handler.</summary>
    public static Type? ResumeHandler { get; } =
        typeof(ActorCell).Assembly.GetType("Akka.Dispatch.SysMsg.ActorTaskSchedulerMessage");

    /// <summary>Throws a clear error now, in place of an obscure one in the middle of a run.</summary>
    public static void Require() => _ = Checked.Value;

    public static MemberInfo Member(Type type, string name) =>
        type.GetMember(name, Hidden | BindingFlags.Public).FirstOrDefault() ?? throw Missing($"{type.Name}.{name}");

    public static object? Field(object owner, string name) => ((FieldInfo)Member(owner.GetType(), name)).GetValue(owner);

    public static object ThreadRandoms() => ((FieldInfo)Member(typeof(ThreadLocalRandom), "_rng")).GetValue(null)!;

    public static NotSupportedException Missing(string what) => new(
        $"Stepping relies on {what}, which is missing from Akka {typeof(ActorCell).Assembly.GetName().Version!.ToString(3)} "
        + $"on .NET {Environment.Version.Major}. It supports Akka 1.5.75 on .NET 10.");

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    public static extern bool ShouldProcessMessage(Mailbox mailbox);

    [UnsafeAccessor(UnsafeAccessorKind.Method)]
    public static extern void ProcessAllSystemMessages(Mailbox mailbox);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_Actor")]
    public static extern ActorBase? InstanceOf(ActorCell cell);

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "get_SupervisorStrategyInternal")]
    public static extern SupervisorStrategy StrategyOf(ActorBase actor);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_restartTimeWindowStartTicks")]
    public static extern ref long WindowStart(ChildRestartStats stats);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_extensions")]
    public static extern ref ConcurrentDictionary<Type, Lazy<object>> ExtensionsOf(ActorSystemImpl system);
}
