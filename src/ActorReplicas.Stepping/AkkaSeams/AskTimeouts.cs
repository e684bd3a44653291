using System.Reflection;
using System.Runtime.CompilerServices;
using Akka.Actor;

namespace ActorReplicas.Stepping.AkkaSeams;

/// <summary>
/// Gives a virtual timeout to an ask that the rewriter did not reach, which would otherwise accept any late reply.
/// </summary>
internal sealed class AskTimeouts(MailboxDispatcher dispatcher)
{
    private ConditionalWeakTable<IActorRef, Task>? _seen;

    public void MakeVirtual(IActorRef? sender)
    {
        if (sender is MinimalActorRef && sender.GetType() is { IsGenericType: true } type
            && type.GetGenericTypeDefinition() == typeof(FutureActorRef<>))
            Adopt(sender);
    }

    /// <summary>Akka keeps the timeout only in the closure of the continuation that tidies up after the ask.</summary>
    private static object? ClosureOf(Task ask)
    {
        var getter = (MethodInfo)AkkaInternals.Member(typeof(Task), "GetDelegateContinuationsForDebugger");
        var continuations = (Delegate[]?)getter.Invoke(ask, null) ?? [];
        return Array.Find(continuations, next => next.Target?.GetType().DeclaringType == typeof(Futures))?.Target;
    }

    private void Adopt(IActorRef future)
    {
        var promise = AkkaInternals.Field(future, "_result")!;
        var ask = (Task)((PropertyInfo)AkkaInternals.Member(promise.GetType(), "Task")).GetValue(promise)!;
        if (!(_seen ??= []).TryAdd(future, ask) || ask.IsCompleted)
            return;
        try
        {
            if (ClosureOf(ask) is not { } closure || AkkaInternals.Field(closure, "timeoutCancellation") is not { } found)
                return;
            var source = (CancellationTokenSource)found;
            var timeout = (TimeSpan)AkkaInternals.Field(closure, "timeout")!;

            // A test's ask keeps its real timeout too, or one that is awaited while nobody steps would hang.
            if (dispatcher.Running is not null)
                source.CancelAfter(Timeout.InfiniteTimeSpan);
            dispatcher.SetTimer(timeout, null, source.Cancel, new CancelledWhen(() => ask.IsCompleted));
        }
        catch (NotSupportedException missing)
        {
            // Akka swallows what is thrown during a Tell.
            dispatcher.Fail(missing.Message, missing);
        }
    }
}
