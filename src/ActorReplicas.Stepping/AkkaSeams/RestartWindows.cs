using System.Runtime.CompilerServices;
using Akka.Actor;
using Akka.Actor.Internal;

namespace ActorReplicas.Stepping.AkkaSeams;

/// <summary>
/// Makes "so many restarts within a time" count virtual time. Akka compares the start of a child's window with the real clock,
/// so that start is moved far into the past if the window is over, and far into the future if not.
/// </summary>
internal sealed class RestartWindows
{
    private const long Over = long.MinValue / 2;
    private const long Open = long.MaxValue / 2;

    private readonly ConditionalWeakTable<ChildRestartStats, StrongBox<TimeSpan>> _starts = [];

    /// <summary>Call before a supervisor decides. Returns the children whose windows are over.</summary>
    public List<ChildRestartStats> Before(ActorCell supervisor, TimeSpan now)
    {
        var window = WindowOf(supervisor);
        List<ChildRestartStats> over = [];
        foreach (var child in window > TimeSpan.Zero ? supervisor.ChildrenContainer.Stats : [])
        {
            var isOpen = _starts.TryGetValue(child, out var start) && now - start.Value <= window;
            AkkaInternals.WindowStart(child) = isOpen ? Open : Over;
            if (!isOpen)
                over.Add(child);
        }

        return over;
    }

    /// <summary>Notes the windows that the supervisor has just opened.</summary>
    public void After(List<ChildRestartStats> over, TimeSpan now)
    {
        foreach (var child in over)
        {
            if (child.RestartTimeWindowStartTicks != Over)
                _starts.AddOrUpdate(child, new StrongBox<TimeSpan>(now));
        }
    }

    private static TimeSpan WindowOf(ActorCell supervisor)
    {
        try
        {
            var strategy = AkkaInternals.InstanceOf(supervisor) is { } actor ? AkkaInternals.StrategyOf(actor) : null;
            return TimeSpan.FromMilliseconds(strategy switch
            {
                OneForOneStrategy one => one.WithinTimeRangeMilliseconds,
                AllForOneStrategy all => all.WithinTimeRangeMilliseconds,
                _ => 0,
            });
        }
        catch (Exception)
        {
            // The actor's own code makes the strategy. Akka is about to ask again, and treats a throw as the actor's failure.
            return TimeSpan.Zero;
        }
    }
}
