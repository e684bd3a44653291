using CsCheck;

namespace ActorReplicas;

internal static class Seeded
{
    public static Gen<T> OneOf<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(index => choices[index]);

    /// <summary>Checks a property on the same cases every time. CsCheck's own seed fixes only the first case of a run.</summary>
    public static void Check<T>(this Gen<T> cases, int count, Action<T> property)
    {
        for (var seed = 1u; seed <= count; seed++)
            cases.Sample(property, seed: new PCG(seed, seed * 0x9E3779B97F4A7C15).ToString(), iter: 1, threads: 1);
    }
}
