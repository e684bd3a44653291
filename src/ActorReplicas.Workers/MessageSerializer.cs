using System.Runtime.Serialization;
using System.Text;
using Akka.Actor;
using Akka.Serialization;

namespace ActorReplicas.Workers;

internal sealed class MessageSerializer(ExtendedActorSystem system) : SerializerWithStringManifest(system)
{
    public const int Id = 7102;

    private static readonly Dictionary<string, Type> Types =
        new[]
        {
            typeof(Hello), typeof(Status), typeof(Part), typeof(GotPart), typeof(Batch), typeof(Done), typeof(Bye), typeof(Meet),
        }.ToDictionary(type => type.Name);

    public override int Identifier => Id;

    public override string Manifest(object o) => o.GetType().Name;

    public override byte[] ToBinary(object obj) => Encoding.UTF8.GetBytes(Wire.Write(obj));

    public override object FromBinary(byte[] bytes, string manifest) => Wire.Read(
        Encoding.UTF8.GetString(bytes),
        Types.GetValueOrDefault(manifest) ?? throw new SerializationException("Unknown message."));
}
