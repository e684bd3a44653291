using System.Diagnostics;

namespace ActorReplicas.Stepping.Hooks;

/// <summary>Readings of the clock.</summary>
internal static class ClockHooks
{
    private static VirtualClock? Clock => Surroundings.Current?.Clock;

    [ResultOf("System.DateTime::get_UtcNow")]
    public static DateTime UtcNow(DateTime real) => Clock?.GetUtcNow().UtcDateTime ?? real;

    [ResultOf("System.DateTime::get_Now")]
    public static DateTime Now(DateTime real) => Clock?.GetUtcNow().LocalDateTime ?? real;

    [ResultOf("System.DateTime::get_Today")]
    public static DateTime Today(DateTime real) => Now(real).Date;

    [ResultOf("System.DateTimeOffset::get_UtcNow")]
    public static DateTimeOffset UtcNow(DateTimeOffset real) => Clock?.GetUtcNow() ?? real;

    [ResultOf("System.DateTimeOffset::get_Now")]
    public static DateTimeOffset Now(DateTimeOffset real) => Clock?.GetLocalNow() ?? real;

    [ResultOf("System.Environment::get_TickCount")]
    public static int TickCount(int real) => (int)TickCount((long)real);

    [ResultOf("System.Environment::get_TickCount64")]
    public static long TickCount(long real) => Clock?.Elapsed.Ticks / TimeSpan.TicksPerMillisecond ?? real;

    [ResultOf("System.Diagnostics.Stopwatch::GetTimestamp")]
    public static long Timestamp(long real) => Clock?.GetTimestamp() ?? real;

    [InsteadOf("System.Diagnostics.Stopwatch::GetElapsedTime")]
    public static TimeSpan GetElapsedTime(long start) => Stopwatch.GetElapsedTime(start, Timestamp(Stopwatch.GetTimestamp()));

    [ResultOf("Akka.Util.MonotonicClock::get_Elapsed", In = "Akka.Actor.DateTimeOffsetNowTimeProvider")]
    [ResultOf("Akka.Util.MonotonicClock::get_ElapsedHighRes", In = "Akka.Actor.DateTimeOffsetNowTimeProvider")]
    public static TimeSpan Elapsed(TimeSpan real) => Clock?.Elapsed ?? real;
}
