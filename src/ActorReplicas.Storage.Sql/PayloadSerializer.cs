using Akka.Actor;
using Akka.Serialization;

namespace ActorReplicas.Storage.Sql;

/// <summary>Takes the place of Akka's default serializer, which would write the names of .NET types into the store.</summary>
internal sealed class PayloadSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    /// <summary>Part of the format: every entry carries it.</summary>
    public const int Id = 7101;

    public override int Identifier => Id;

    public override string Manifest(object o) => Payload.Manifest;

    public override byte[] ToBinary(object obj) => ((Payload)obj).ToBytes();

    public override object FromBinary(byte[] bytes, string manifest) => Payload.FromBytes(bytes, manifest);
}
