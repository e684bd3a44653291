using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Driving;

/// <summary>What can be said of a kind of replica before a scenario has set it up.</summary>
internal abstract class KindDefinition
{
    /// <summary>The top-level keys of a scenario that it reads.</summary>
    public abstract IReadOnlyList<string> Sections { get; }

    /// <summary>The steps that it adds. Under another kind they are a mistake, and not a misspelling.</summary>
    public abstract IEnumerable<string> StepNames { get; }

    /// <summary>Its deliberate mistakes, each with the protocol that can have it.</summary>
    public virtual IEnumerable<(string Flaw, string Protocol)> Flaws => [];

    /// <summary>Whether <see cref="List"/> takes <see cref="ListingOptions"/>.</summary>
    public virtual bool CanBeQueried => false;

    public abstract IEnumerable<string> Protocols(UserCode userCode);

    public abstract ReplicaKind Read(string protocol, IReadOnlyList<string> flaws, Section root, ScenarioContext context);

    /// <summary>The parts of <see cref="UserCode"/> that a type in a user's assembly offers this kind.</summary>
    public abstract IEnumerable<object> FindUserCode(Type type);

    /// <summary>If another program can run this kind, the part of <see cref="UserCode"/> that starts it.</summary>
    public virtual IDisposable? Connect(string command, TimeSpan patience) => null;

    /// <summary>The values in its sections and steps that are paths of files.</summary>
    public virtual IEnumerable<JValue> FilePathsIn(JObject scenario) => [];

    /// <summary>Rebuilds a stored replica with the code that recovers it in a run, and lists what it holds.</summary>
    /// <exception cref="WrongStoreException">The query cannot run.</exception>
    public virtual (IKnowledge? Knowledge, IReadOnlyList<Listing> Listings) List(
        StoreHeader header, ReplicaSetup setup, SiteNames sites, ListingOptions options) =>
        throw new WrongStoreException($"protocol {header.Protocol} is never stored.");

    /// <summary>An instance of the type, if it is a <typeparamref name="T"/> that can be made from nothing.</summary>
    protected static IEnumerable<object> InstanceIf<T>(Type type) =>
        !type.IsAbstract && type.IsAssignableTo(typeof(T)) && type.GetConstructor(Type.EmptyTypes) is not null
            ? [Activator.CreateInstance(type)!]
            : [];
}
