using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Hocon;
using Newtonsoft.Json;

namespace ActorReplicas.Reports;

/// <summary>A message diagram with its controls, and the data that report.js steps through.</summary>
internal sealed class Walkthrough
{
    private const int MaxBytes = 3_000_000;
    private const int MaxLine = 300;
    private const int MaxItems = 500;
    private const string Nothing = "Nothing happened in this run.";

    private readonly Recording _recording;
    private readonly Narration _narration;
    private readonly List<Moment> _moments;
    private readonly Folding _folding;
    private readonly Moment? _firstOfWindow;
    private readonly bool _isShortened;
    private readonly OrderedDictionary<string, bool> _lines = [];
    private readonly OrderedDictionary<string, bool> _states = [];

    private Walkthrough(Recording recording, List<Moment> moments, Folding folding, bool isShortened)
    {
        _folding = folding;
        _recording = recording;
        _moments = moments;
        _isShortened = isShortened;
        _narration = new Narration(recording.Roster);
        _firstOfWindow = recording.Window.FirstOrDefault(moments.Contains);
    }

    public static (Html Section, Picture Picture) Of(Recording recording)
    {
        var all = Narration.Arrange(recording.Earlier.Concat(recording.Window));
        var folding = new Folding(all, recording);

        // "a syncs with b" says nothing that the arrows after it do not.
        all = [.. all.Where((moment, index) =>
            moment.Lead is not { Kind: TraceKind.Step, Replica: not null }
            || all.ElementAtOrDefault(index + 1)?.IsMessage != true)];
        if (all.Count == 0)
            return (Blocks.Note(Nothing), Picture.Of(Nothing));
        var failure = Math.Max(0, all.IndexOf(recording.Failure!));
        for (var most = all.Count; ; most /= 2)
        {
            var shown = all.Skip(Math.Max(0, failure + 1 - most)).Take(most).ToList();
            var diagram = new Diagram(recording, shown, folding);
            var picture = diagram.Draw();
            var section = new Walkthrough(recording, shown, folding, most < all.Count)
                .Write(picture, diagram.Head, new Diagram(recording, shown, folding, isCompact: true));
            if (System.Text.Encoding.UTF8.GetByteCount(section.ToString()) <= MaxBytes)
                return (section, picture);
        }
    }

    private Html Write(Picture picture, Picture head, Diagram compact) => $"""
        {Blocks.Note(string.Join(' ', Caveats()))}
        <figure class="walk">
        <div class="controls" hidden>
        <button data-move="-1">← Back</button><button data-move="1">Next →</button>
        <input type="range" min="0" aria-label="Step">
        {Html.If(_recording.Failure is not null, $"""<button class="cause">Go to the cause</button>""")}
        <label>Show <select>
        <option value="all">everything</option><option value="busy">all but idle sessions</option>
        </select></label>
        {Html.If(_moments.Exists(_folding.Hides),
            $"""<label><input type="checkbox" class="unfold"> Unfold the settling</label>""")}
        <button class="save">Save SVG</button>
        </div>
        <div class="sheet" tabindex="0" role="group" aria-label="Message diagram. The arrow keys step through it.">
        <div class="diagram wide">{picture.Inline()}{head.Inline()}</div>
        <div class="diagram compact">{compact.Draw().Inline()}{compact.Head.Inline()}</div>
        </div>
        <aside hidden><div class="now" aria-live="polite"></div><div class="states" tabindex="0"></div></aside>
        <figcaption hidden>Keys: ← → step, and ↑ ↓ Home End once the diagram has the focus.
        N and P jump to the next or previous conflict, loss or fault.
        An arrow stands at the time its messages arrive.</figcaption>
        <script type="application/json">{Html.Trusted(Data())}</script>
        </figure>
        """;

    private IEnumerable<string> Caveats()
    {
        if (_recording.Failure is not null && Cause() is var cause && cause != _recording.Failure)
            yield return $"The diagram opens at the last step that touched {Words.Quote(_recording.Suspect!)} at "
                + $"{_narration.Name(cause.Lead.Replica)} before the check failed.";
        if (_recording.LacksStart || (_isShortened && _recording.Failure is not null))
        {
            var earlier = _moments[0] == _firstOfWindow
                ? ""
                : $", except for some that concern {Words.Quote(_recording.Suspect!)}";
            yield return $"The steps before {Words.Clock(_firstOfWindow!.Lead.Time)} are left out{earlier}.";
        }

        if (_recording.LacksEnd || _isShortened)
            yield return $"The diagram stops at {Words.Clock(_moments[^1].Lead.Time)}, and the rest of the run is left out. "
                + "--trace writes every event.";
        if (_recording.Roster.Count - _recording.Lanes.Count is > 0 and var others)
            yield return $"The last lane stands for the {Words.Count(others, "other replica")}; "
                + "most of what happens among those is left out.";
    }

    private Moment Cause()
    {
        var failure = _recording.Failure!;
        return _moments.TakeWhile(moment => moment != failure).LastOrDefault(
            moment => moment.Items.Contains(_recording.Suspect!) && moment.Lead.Replica == failure.Lead.Replica
                && !_folding.Hides(moment),
            failure);
    }

    /// <summary>Lines and states repeat from step to step, so each is written once and then named by its number.</summary>
    private string Data()
    {
        List<string> items = [.. _moments.SelectMany(moment => moment.Items).Prepend(_recording.Suspect).OfType<string>()
            .Distinct().Take(MaxItems)];
        var numbers = items.Index().ToDictionary(item => item.Item, item => item.Index);
        var steps = _moments.ConvertAll(moment => new
        {
            time = Words.Clock(moment.Lead.Time),
            text = Html.Printable(_narration.Sentence(moment)),
            details = _narration.Details(moment).Select(LineNumber).ToList(),
            lane = _recording.Lanes.IndexOf(moment.Lead.Replica ?? -1),
            session = moment.Lead.Session,
            items = moment.Items.Where(numbers.ContainsKey).Select(item => numbers[item]).ToList(),
            always = moment.Kind is TraceKind.Violation or TraceKind.Fault or TraceKind.Down or TraceKind.Up or TraceKind.Settle,
            notable = moment.Kind is not (TraceKind.Deliver or TraceKind.Update or TraceKind.Learn or TraceKind.Round
                or TraceKind.Step or TraceKind.Commit),
            idle = moment.IsQuiet,
            folded = _folding.Hides(moment),
            down = moment.Down,
            states = moment.States.Select(state => state is null ? -1 : Number(_states, state)).ToList(),
        });
        var states = _states.Keys
            .Select(state => StateParts.Of(state)
                .ConvertAll(part => part.Lines.Prepend(part.Heading).Select(LineNumber).ToList()))
            .ToList();
        var data = new
        {
            start = _recording.Failure is null ? 0 : _moments.IndexOf(Cause()),
            suspect = _recording.Suspect is not null,
            lanes = _recording.Lanes.Select(lane => Html.Printable(_narration.Name(lane))),
            items = items.Select(item => Html.Printable(Html.Clip(item, 60))),
            steps,
            states,
            lines = _lines.Keys,
        };
        return JsonConvert.SerializeObject(
            data, new JsonSerializerSettings { StringEscapeHandling = StringEscapeHandling.EscapeHtml });
    }

    private static int Number<T>(OrderedDictionary<T, bool> seen, T value)
        where T : notnull
    {
        seen.TryAdd(value, true, out var index);
        return index;
    }

    private int LineNumber(string line) => Number(_lines, Html.Printable(Html.Clip(line, MaxLine)));
}
