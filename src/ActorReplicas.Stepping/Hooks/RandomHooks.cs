namespace ActorReplicas.Stepping.Hooks;

#pragma warning disable RS0030 // These are what makes System.Random follow the seed.

/// <summary>Random values.</summary>
internal static class RandomHooks
{
    // An actor's cell draws its id, which must differ between two simulations of one seed.
    [ResultOf("Akka.Util.ThreadLocalRandom::get_Current", NotIn = "Akka.Actor.ActorCell")]
    [ResultOf("System.Random::get_Shared")]
    public static Random Shared(Random real) => Surroundings.Current?.Random ?? real;

    [InsteadOf("System.Random::.ctor")]
    public static Random NewRandom() => Surroundings.Current is { } simulated ? new(simulated.Random.Next()) : new();

    [ResultOf("System.Guid::NewGuid")]
    public static Guid NewGuid(Guid real)
    {
        if (Surroundings.Current is not { } simulated)
            return real;
        Span<byte> bytes = stackalloc byte[16];
        simulated.Random.NextBytes(bytes);

        // The bits that say version 4, and the usual variant.
        bytes[6] = (byte)((bytes[6] & 0x0F) | 0x40);
        bytes[8] = (byte)((bytes[8] & 0x3F) | 0x80);
        return new Guid(bytes, bigEndian: true);
    }
}
