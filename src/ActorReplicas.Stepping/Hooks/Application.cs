using System.Collections.Concurrent;
using Akka.Actor;
using Akka.Actor.Internal;

namespace ActorReplicas.Stepping.Hooks;

/// <summary>
/// A simulation's own /user, /system and extensions, laid over those of the actor system. So each simulation starts with free
/// names and an empty journal, without the half second that a new system would take.
/// </summary>
internal sealed class Application
{
    // These hold system actors, so a simulation must not borrow them from the system even if it has them.
    private static readonly string[] NeverShared = ["Akka.Persistence.PersistenceExtension", "Akka.Streams.DefaultMaterializer"];

    private readonly ExtendedActorSystem _system;
    private readonly MailboxDispatcher _dispatcher;
    private ConcurrentDictionary<Type, Lazy<object>>? _extensions;
    private Root? _systemRoot;

    public Application(ExtendedActorSystem system, MailboxDispatcher dispatcher)
    {
        _system = system;
        _dispatcher = dispatcher;

        // Shutdown belongs to the whole system, so this extension must exist before a simulation can make one of its own.
        if (Rewriting.IsOn)
            CoordinatedShutdown.Get(system);
    }

    private LocalActorRef UserRoot => _dispatcher.Stepper.Root.Self;

    /// <summary>Null for a guardian of another actor system.</summary>
    public Root? InPlaceOf(IActorRef guardian)
    {
        if (ReferenceEquals(guardian, _system.Provider.SystemGuardian))
            return _systemRoot ??= new Root(_system, _dispatcher, "system");
        return ReferenceEquals(guardian, _system.Provider.Guardian) ? _dispatcher.Stepper.Root : null;
    }

    public ConcurrentDictionary<Type, Lazy<object>> InPlaceOf(ConcurrentDictionary<Type, Lazy<object>> extensions) =>
        extensions == AkkaInternals.ExtensionsOf((ActorSystemImpl)_system)
            ? _extensions ??= new(extensions.Where(extension => !NeverShared.Contains(extension.Key.FullName)))
            : extensions;

    /// <summary>Resolves one element of a path: the simulation's actor if it has one, and otherwise the system's.</summary>
    public IInternalActorRef ChildOf(ActorRefWithCell parent, string name)
    {
        var child = parent.GetSingleChild(name);
        if (ReferenceEquals(child, _system.Provider.Guardian))
            return UserRoot;
        if (ReferenceEquals(child, _system.Provider.SystemGuardian))
            return _systemRoot?.Self ?? child;
        if (child is Nobody && ReferenceEquals(parent, UserRoot))
            return _system.Provider.Guardian.GetSingleChild(name);
        if (child is Nobody && ReferenceEquals(parent, _systemRoot?.Self))
            return _system.Provider.SystemGuardian.GetSingleChild(name);
        return child;
    }

    public void Stop() => _systemRoot?.Stop();
}
