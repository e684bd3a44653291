using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Hocon;

namespace ActorReplicas.TestKit;

/// <summary>The latest events of a cluster, a line each.</summary>
internal sealed class ClusterTranscript(Roster roster) : ITraceSink
{
    private const int Length = 200;

    private readonly Queue<TraceEvent> _events = new();

    public bool WantsStates => false;

    public long Count { get; private set; }

    public void Write(TraceEvent traced)
    {
        if (_events.Count == Length)
            _events.Dequeue();
        _events.Enqueue(traced);
        Count++;
    }

    public IEnumerable<string> Last(long count) => _events.TakeLast((int)Math.Min(count, Length)).Select(Line);

    private string Line(TraceEvent traced) => $"{Words.Clock(traced.Time),-8} " + traced switch
    {
        { Kind: TraceKind.Violation } => $"VIOLATION of {traced.Cause}: {traced.Text}",
        { Session: not null, Peer: { } from, Replica: { } to } =>
            $"{roster[from]} -> {roster[to]}: {traced.Text}{(traced.Kind == TraceKind.Lose ? $" LOST ({traced.Cause})" : "")}",
        { Replica: { } replica } => $"{roster[replica]} {traced.Text}",
        _ => traced.Text,
    };
}
