using System.Runtime.Serialization;
using Akka.Actor;
using Akka.Remote.Serialization;
using Akka.Serialization;

namespace ActorReplicas.Workers;

/// <summary>
/// Takes the place of one of Akka's serializers for what comes in, and refuses it. Left open, they would let a peer name types to
/// load and make, deploy actors and stop them.
/// </summary>
internal sealed class Gate(ExtendedActorSystem owner, int identifier) : SerializerWithStringManifest(owner)
{
    private const int Membership = 5;
    private const int Selection = 6;

    // Akka keeps the identifiers up to this one for itself.
    private const int LastOfAkka = 40;

    [ThreadStatic]
    private static bool _isInEnvelope;

    public override int Identifier => identifier;

    /// <summary>What passes is our messages, cluster membership, and the envelope that addresses either by path.</summary>
    public static SerializationSetup Setup() => SerializationSetup.Create(system => [.. Enumerable.Range(0, LastOfAkka + 1)
        .Where(id => id != Membership)
        .Select(id => SerializerDetails.Create($"gate-{id}", new Gate(system, id), []))]);

    public override object FromBinary(byte[] bytes, string manifest) => identifier == Selection
        ? OpenEnvelope(bytes)
        : throw new SerializationException($"Serializer {identifier} is closed.");

    public override string Manifest(object o) => throw new NotSupportedException("No type is bound to a gate.");

    public override byte[] ToBinary(object obj) => throw new NotSupportedException("No type is bound to a gate.");

    // Akka opens what is inside by recursion, so envelopes in envelopes would overflow the stack.
    private object OpenEnvelope(byte[] bytes)
    {
        if (_isInEnvelope)
            throw new SerializationException("An envelope holds another.");
        _isInEnvelope = true;
        try
        {
            return new MessageContainerSerializer(system).FromBinary(bytes, typeof(ActorSelectionMessage));
        }
        finally
        {
            _isInEnvelope = false;
        }
    }
}
