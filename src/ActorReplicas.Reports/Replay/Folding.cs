using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Hocon;

namespace ActorReplicas.Reports;

/// <summary>
/// The moments of settling that would drown the rest: its idle sessions, and in the last settling whatever does not lead to the
/// violation. In a run that passes, a short last settling stays.
/// </summary>
internal sealed class Folding
{
    private const int MostShown = 12;

    private readonly HashSet<Moment> _folded = [];
    private readonly Moment? _settle;
    private readonly int _foldedAtEnd;

    public Folding(List<Moment> moments, Recording recording)
    {
        var idle = moments.Where((moment, index) => IsIdle(moment, moments.ElementAtOrDefault(index + 1))).ToHashSet();
        var isSettling = false;
        foreach (var moment in recording.Order.Scenario.Workload is null ? moments : [])
        {
            isSettling = moment.Kind == TraceKind.Step ? moment.Lead.Replica is null : isSettling;
            if (isSettling && idle.Contains(moment))
                _folded.Add(moment);
        }

        _settle = moments.FindLast(moment => moment.Kind == TraceKind.Settle);
        List<Moment> last = [.. moments.SkipWhile(moment => moment != _settle).Skip(1)];
        var busy = last.FindAll(moment => !idle.Contains(moment));
        var shown = recording.Failure is null
            ? busy.Where(_ => busy.Count <= MostShown)
            : busy.Take(busy.IndexOf(recording.Failure))
                .Where(moment => recording.Suspect is null || moment.Items.Contains(recording.Suspect)).TakeLast(MostShown);
        List<Moment> hidden = [.. last.Except(shown).Where(moment => moment.Kind != TraceKind.Violation)];
        _folded.UnionWith(hidden);
        _foldedAtEnd = hidden.Count(moment => !idle.Contains(moment));
    }

    public bool Hides(Moment moment) => _folded.Contains(moment);

    /// <summary>What to say beside the start of the last settling, if more than idle sessions are folded.</summary>
    public string? NoteAt(Moment moment) =>
        moment == _settle && _foldedAtEnd > 0 ? $"{Words.Count(_foldedAtEnd, "step")} folded" : null;

    // An engine may answer with messages that change nothing, such as a cursor. Then no effect is in the moment or follows it.
    private static bool IsIdle(Moment moment, Moment? next) => moment.IsQuiet || (moment.Kind == TraceKind.Deliver
        && moment.Events.Count(traced => traced.Message is not null) == moment.Count
        && next?.Kind is null or TraceKind.Deliver or TraceKind.Step or TraceKind.Settle);
}
