using System.Diagnostics;
using ActorReplicas.Protocols;

namespace ActorReplicas.Sandbox;

/// <summary>
/// Catches what counting steps cannot, such as a regular expression that backtracks for ever. Time and memory differ between
/// replicas, so they must never decide a write's outcome: passing the backstop ends the whole run.
/// </summary>
internal readonly struct Backstop(long bytesAtStart)
{
    public const int Seconds = 20;
    public const long Bytes = 1L << 30;

    private readonly long _started = Stopwatch.GetTimestamp();

    public bool IsPassed(long bytesNow) =>
        bytesNow - bytesAtStart > Bytes || Stopwatch.GetElapsedTime(_started).TotalSeconds > Seconds;
}

/// <summary>A script or statement passed the <see cref="Backstop"/>.</summary>
internal sealed class RunawayException(string what) : RunAbortedException(
    $"{what} needed more than {Backstop.Seconds} seconds, a gigabyte or the whole stack. Replicas could disagree on whether " +
    "it finishes, so the run was stopped.");
