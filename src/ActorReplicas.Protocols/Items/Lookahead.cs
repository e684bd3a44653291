using System.Runtime.CompilerServices;

namespace ActorReplicas.Protocols;

/// <summary>
/// A replica that is back from an outage gets thousands of versions, none of them in the processor's cache. Handled one by one,
/// each waits for memory in turn. A tight loop that merely reads the next few dozen lets those waits overlap.
/// </summary>
internal static class Lookahead
{
    private const int Window = 64;

    /// <summary>The entries to read ahead before this one is handled, which mostly are none.</summary>
    public static ReadOnlySpan<T> At<T>(ReadOnlySpan<T> batch, int index) =>
        index % Window == 0 && batch.Length - index >= Window ? batch.Slice(index, Window) : [];

    /// <summary>Takes a sum of what was read. The compiler would drop reads that nothing uses.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public static int Keep(int sum) => sum;
}
