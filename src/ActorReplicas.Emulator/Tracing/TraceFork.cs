namespace ActorReplicas.Emulator.Tracing;

/// <summary>Gives one run's events to several sinks.</summary>
internal sealed class TraceFork(List<ITraceSink> sinks) : ITraceSink
{
    public bool WantsStates => sinks.Exists(sink => sink.WantsStates);

    public int FollowedUpdates { get; } = sinks.Max(sink => sink.FollowedUpdates);

    public static ITraceSink? Of(IEnumerable<ITraceSink?> sinks) =>
        sinks.OfType<ITraceSink>().ToList() is [_, ..] some ? new TraceFork(some) : null;

    public void Reach(int update, TimeSpan time) => sinks.ForEach(sink => sink.Reach(update, time));

    public void BeginStep(int index) => sinks.ForEach(sink => sink.BeginStep(index));

    public void Write(TraceEvent traced)
    {
        foreach (var sink in sinks.Where(sink => traced.Kind != TraceKind.State || sink.WantsStates))
            sink.Write(traced);
    }
}
