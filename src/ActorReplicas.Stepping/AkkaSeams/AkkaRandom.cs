namespace ActorReplicas.Stepping.AkkaSeams;

#pragma warning disable RS0030 // Akka asks for a System.Random. This one follows the seed.

/// <summary>Stands in for Akka's random generator during a step, so that jitter follows the seed.</summary>
internal sealed class AkkaRandom(long seed) : Random(new SeededRandom(seed, "akka").Below(int.MaxValue))
{
    private static ThreadLocal<Random>? _perThread;

    private static ThreadLocal<Random> PerThread => _perThread ??= (ThreadLocal<Random>)AkkaInternals.ThreadRandoms();

    /// <summary>Akka draws only actors' ids this way. Two simulations of one seed must not make equal references.</summary>
    public override int Next() => Shared.Next();

    public Loan LendToThisThread()
    {
        var loan = new Loan(PerThread.Value!);
        PerThread.Value = this;
        return loan;
    }

    public readonly struct Loan(Random own)
    {
        public void End() => PerThread.Value = own;
    }
}
