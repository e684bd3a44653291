using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Dispatch;

namespace ActorReplicas.Stepping.Hooks;

/// <summary>The places where Akka would reach past a simulation.</summary>
internal static class AkkaHooks
{
    private const string SystemImpl = "Akka.Actor.Internal.ActorSystemImpl";

    [InsteadOf("Akka.Actor.ActorCell::AttachChild", In = SystemImpl + "::ActorOf")]
    [InsteadOf("Akka.Actor.ActorCell::AttachChild", In = SystemImpl + "::SystemActorOf")]
    public static IActorRef AttachChild(ActorCell guardian, Props props, bool isSystemService, string? name) =>
        Surroundings.Current?.Application.InPlaceOf(guardian.Self)?.ActorOf(props, name)
        ?? guardian.AttachChild(props, isSystemService, name);

    [ResultOf(SystemImpl + "::_extensions", In = SystemImpl)]
    public static ConcurrentDictionary<Type, Lazy<object>> Extensions(ConcurrentDictionary<Type, Lazy<object>> real) =>
        Surroundings.Nearest?.Application.InPlaceOf(real) ?? real;

    [InsteadOf("Akka.Actor.ActorRefWithCell::GetSingleChild", In = "Akka.Actor.ActorSelection")]
    [InsteadOf("Akka.Actor.ActorRefWithCell::GetSingleChild", In = "Akka.Actor.LocalActorRef")]
    public static IInternalActorRef GetSingleChild(ActorRefWithCell parent, string name) =>
        Surroundings.Nearest?.Application.ChildOf(parent, name) ?? parent.GetSingleChild(name);

    // Akka keeps children in hash order, which differs between processes.
    [ResultOf("Akka.Actor.Internal.IChildrenContainer::get_Children", In = "Akka.Actor.ActorCell")]
    public static IReadOnlyCollection<IInternalActorRef> Children(IReadOnlyCollection<IInternalActorRef> real) =>
        Surroundings.Nearest is null ? real : [.. real.OrderBy(child => child.Path.Name, StringComparer.Ordinal)];

    // A probe has a dispatcher that runs it on the sender's thread, which suits a simulation as it is.
    [ResultOf("Akka.Dispatch.Dispatchers::Lookup", NotIn = "Akka.Dispatch.Dispatchers")]
    public static MessageDispatcher Dispatcher(MessageDispatcher real) =>
        Surroundings.Current is { } simulated && real.GetType().Name != "CallingThreadDispatcher" ? simulated.Dispatcher : real;

    [InsteadOf("Akka.Actor.IActorRefProvider::CreateFutureRef", In = "Akka.Actor.Futures")]
    public static FutureActorRef<T> CreateFutureRef<T>(IActorRefProvider provider, TaskCompletionSource<T> result) =>
        Surroundings.Current is { } simulated
            ? new AskRef<T>(result, provider, simulated.Dispatcher)
            : provider.CreateFutureRef(result);

    // For a path under /user, Akka would ask its own guardian, on another thread.
    [InsteadOf("Akka.Actor.ActorSystem::Stop")]
    public static void Stop(ActorSystem system, IActorRef actor)
    {
        if (MailboxDispatcher.Of(actor) is null)
            system.Stop(actor);
        else
            ((IInternalActorRef)actor).Stop();
    }

    // A router chooses on the sender's thread, and may draw at random or start asks.
    [InsteadOf("Akka.Actor.ICell::SendMessage", In = "Akka.Actor.RepointableActorRef")]
    public static void SendMessage(ICell cell, IActorRef sender, object message)
    {
        using var visit = Visit(cell.Self);
        cell.SendMessage(sender, message);
    }

    [InsteadOf("Akka.Actor.GracefulStopSupport::GracefulStop")]
    public static Task<bool> GracefulStop(IActorRef target, TimeSpan timeout, object stopMessage)
    {
        using var visit = Visit(target);
        return target.GracefulStop(timeout, stopMessage);
    }

    private static Stepper.Scope? Visit(IActorRef actor) => MailboxDispatcher.Of(actor)?.Stepper.TryVisit();
}
