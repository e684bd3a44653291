namespace ActorReplicas.Stepping.Hooks;

/// <summary>Tells the test kit how long an expectation may wait, which Akka's own keeps to itself.</summary>
internal static class ProbeHooks
{
    private const string Kit = "Akka.TestKit.TestKitBase";

    [ThreadStatic]
    private static TimeSpan? _timeout;

    [ResultOf(Kit + "::GetTimeoutOrDefault", In = Kit + "/<InternalTryReceiveOneAsync>")]
    [ResultOf(Kit + "::GetTimeoutOrDefault", In = Kit + "/<InternalTryPeekOneAsync>")]
    public static TimeSpan NoteTimeout(TimeSpan timeout)
    {
        _timeout = timeout;
        return timeout;
    }

    // These expect several messages within one time, and so work out how much of it is left.
    [ResultOf(Kit + "::get_Now", In = Kit + "/<ReceiveWhileAsync>")]
    [ResultOf(Kit + "::get_Now", In = Kit + "/<InternalReceiveNAsync>")]
    [ResultOf(Kit + "::get_Now", In = Kit + "/<FishForMessageAsync>")]
    public static TimeSpan Now(TimeSpan real) => Surroundings.Nearest?.Clock.Elapsed ?? real;

    /// <summary>The timeout of the expectation that this thread has just begun. Null without the rewriter.</summary>
    public static TimeSpan? TakeTimeout()
    {
        var timeout = _timeout;
        _timeout = null;
        return timeout;
    }
}
