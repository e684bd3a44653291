using ActorReplicas.Emulator.Network;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;

namespace ActorReplicas.Reports;

/// <summary>
/// A message diagram: a lane for each replica, and a row for each moment. A row stands alone, so that a page can hide it.
/// </summary>
internal sealed class Diagram
{
    public const int RowHeight = 28;
    private const int LineHeight = 16;
    private const int MaxLinesOfStep = 4;
    private const int MaxLinesOfViolation = 60;
    private const int MaxCompactClock = 6;
    private const double LegendLine = 22;

    private readonly Recording _recording;
    private readonly List<Moment> _moments;
    private readonly Narration _narration;
    private readonly Folding _folding;
    private readonly List<string> _names;
    private readonly bool _showsTimes;
    private readonly double _width;
    private readonly double _left;
    private readonly double _gap;
    private readonly double _text;

    /// <summary>A compact one is as wide as a phone.</summary>
    public Diagram(Recording recording, List<Moment> moments, Folding folding, bool isCompact = false)
    {
        _folding = folding;
        _width = isCompact ? 400 : 920;
        _recording = recording;
        _moments = moments;
        _narration = new Narration(recording.Roster);
        _names = [.. recording.Lanes.Select(lane => Html.Clip(recording.Roster[lane], 14))];
        if (_names.Count < recording.Roster.Count)
            _names.Add("others");
        _gap = isCompact ? Math.Clamp(100 / _names.Count, 15, 40) : Math.Clamp(330 / _names.Count, 30, 84);
        var clock = moments.Select(moment => Words.Clock(moment.Lead.Time).Length).DefaultIfEmpty().Max();
        _showsTimes = !isCompact || clock <= MaxCompactClock;
        _left = (isCompact ? 12 : 24) + (_showsTimes ? clock * Picture.CharacterWidth : 0) + (_gap / 2);
        _text = X(_names.Count - 1) + (_gap / 2) + (isCompact ? 6 : 12);
        Head = DrawHead();
    }

    /// <summary>The legend and the lanes' names.</summary>
    public Picture Head { get; }

    public Picture Draw()
    {
        var lanes = _names.Select((_, lane) => Html.Of($"""<line x1="{X(lane)}" x2="{X(lane)}" y1="0" y2="100%"/>"""));
        List<Html> rows = [];
        var top = 0;
        TimeSpan? before = null;
        foreach (var moment in _moments)
        {
            rows.Add(Row(moment, top, moment.Lead.Time != before, out var height));
            if (!_folding.Hides(moment))
                (top, before) = (top + height, moment.Lead.Time);
        }

        return new Picture("Message diagram", _width, Head.Height + top + 8, $"""
            <g stroke="{Palette.Grid}" stroke-width="2">{lanes}</g>
            {Head.Body}<g class="rows" transform="translate(0 {Head.Height})">{rows}</g>
            """);
    }

    private static Mark? MarkOf(Moment moment) => moment.Lead switch
    {
        { Kind: TraceKind.Cut } or { Kind: TraceKind.Lose, Cause: MessageFaults.Terminated } => Mark.Cut,
        { Kind: TraceKind.Lose } => Mark.Lost,
        { Replica: null, Kind: not TraceKind.Violation } => null,
        _ => Mark.Of(moment.Kind),
    };

    private static Html Arrow(double from, double to, double y, string colour, bool isRequest, bool arrives = true)
    {
        var way = to >= from ? 1 : -1;
        var size = isRequest ? 3 : 4;
        var style = Html.Trusted(isRequest ? "stroke-dasharray='3 3'" : "stroke-width='1.7'");
        var head = Html.If(arrives, $"""<path d="M{to} {y}l{-2 * way * size} {-size}v{2 * size}z" fill="{colour}"/>""");
        return $"""<path d="M{from} {y}H{to - (way * 4)}" stroke="{colour}" {style}/>{head}""";
    }

    private static Html Outage(IEnumerable<double> lanes, double top, double height)
    {
        var bars = lanes.Select(x => Html.Of($"M{x} {top}v{height}"));
        return $"""<path d="{bars}" stroke="{Palette.Muted}" stroke-opacity=".3" stroke-width="12"/>""";
    }

    private static Html Small(double x, double y, string text, bool isShown = true) =>
        $"""<text x="{x}" y="{y}" font-size="11.5" fill="{Palette.Muted}" opacity="{(isShown ? 1 : 0)}">{text}</text>""";

    /// <summary>A word too long for a line is mostly JSON, which reads best broken after a comma.</summary>
    private static IEnumerable<string> Pieces(string line, int room)
    {
        while (line.Length > room)
        {
            var end = line.LastIndexOf(',', room - 1) is > 0 and var comma ? comma + 1 : room;
            yield return line[..end];
            line = line[end..];
        }

        yield return line;
    }

    private double X(int lane) => _left + (lane * _gap);

    private double XOf(int? replica) => X(_recording.Lanes.IndexOf(replica ?? -1) is >= 0 and var lane ? lane : _names.Count - 1);

    private Picture DrawHead()
    {
        List<(string Name, Func<double, double, Html> Draw)> keys =
        [
            ("request", (x, y) => Arrow(x - 10, x + 10, y, Palette.Muted, isRequest: true)),
            ("answer", (x, y) => Arrow(x - 10, x + 10, y, Palette.Blue, isRequest: false)),
            .. _moments.Select(MarkOf).OfType<Mark>().Distinct().Select(mark => (mark.Name, (Func<double, double, Html>)mark.At)),
        ];
        if (_moments.Exists(moment => moment.Down != 0))
            keys.Add(("outage", (x, y) => Outage([x], y - 7, 14)));

        var left = 14.0;
        var line = 18.0;
        var legend = new List<Html>();
        foreach (var (name, draw) in keys)
        {
            var width = 40 + (name.Length * 6);
            (left, line) = left + width > _width ? (14, line + LegendLine) : (left, line);
            legend.Add($"{draw(left + 10, line)}{Small(left + 25, line + 4, name)}");
            left += width;
        }

        var longest = _names.Max(name => name.Length) * (Picture.CharacterWidth + 0.6);
        var isSlanted = longest > _gap - 2;
        var slant = !isSlanted ? 0 : _gap < 24 ? 60 : 40;
        var height = Math.Round(line + (isSlanted ? 30 + (longest * Math.Sin(double.DegreesToRadians(slant))) : 42));
        var names = _names.Select((name, lane) => Html.Of($"""
            <text transform="translate({X(lane)} {height - 9}) rotate({-slant})"
             text-anchor="{(isSlanted ? "start" : "middle")}" font-weight="bold">{name}</text>
            """));
        return new Picture("Legend and replicas", _width, height, $"""
            <rect width="100%" height="{height}" fill="{Palette.Paper}"/>{legend}{names}
            <path d="M0 {height - 0.5}H{_width}" stroke="{Palette.Grid}"/>
            """);
    }

    private Html Row(Moment moment, int top, bool isNewTime, out int height)
    {
        var band = moment.Lead.Replica is null ? Palette.Wash : "none";
        var colour = moment.IsTrouble ? Palette.Red : moment.IsQuiet ? Palette.Muted : Palette.Ink;
        var down = Enumerable.Range(0, _recording.Lanes.Count).Where(lane => ((moment.Down >> lane) & 1) == 1).Select(X);
        var lines = Caption(moment);
        var note = _folding.NoteAt(moment);
        height = RowHeight + (LineHeight * (lines.Count - (note is null ? 1 : 0)));
        var fold = Html.If(note is not null, $"""<g class="fold">{Small(_text, height - 10, note ?? "")}</g>""");
        var rest = lines.Skip(1).Select(line => Html.Of($""" <tspan x="{_text}" dy="{LineHeight}">{line}</tspan>"""));
        return $"""
            <g transform="translate(0 {top})"{Html.If(_folding.Hides(moment), $" display='none'")}
            ><rect width="100%" height="{height}" fill="{band}"/>{Html.If(moment.Down != 0, Outage(down, 0, height))}
            {Small(10, 18, _showsTimes ? Words.Clock(moment.Lead.Time) : "", isNewTime)}
            {Signs(moment)}{fold}<text x="{_text}" y="18" fill="{colour}">{lines[0]}{rest}</text></g>
            """;
    }

    /// <summary>The sentence in lines that fit. A violation's is the point of the diagram, and gets more room.</summary>
    private List<string> Caption(Moment moment)
    {
        var room = (int)((_width - _text - 6) / (Picture.CharacterWidth - 0.5));
        var most = moment.Kind == TraceKind.Violation ? MaxLinesOfViolation : MaxLinesOfStep;
        List<string> lines =
            [.. Wrapping.Lines(_narration.Sentence(moment), room).SelectMany(line => Pieces(line, room)).Take(most + 1)];
        return lines.Count <= most ? lines : [.. lines[..(most - 1)], Html.Clip($"{lines[most - 1]} {lines[most]}", room)];
    }

    private Html Signs(Moment moment)
    {
        var lead = moment.Lead;
        var mark = MarkOf(moment);
        var middle = RowHeight / 2;
        if (!moment.IsMessage)
            return $"{moment.Events.Select(traced => XOf(traced.Replica)).Distinct().Select(x => mark?.At(x, middle))}";

        var from = XOf(lead.Peer);
        var to = XOf(lead.Replica);
        from = from == to ? to - (_gap / 2) : from;
        var y = moment.Request is null ? middle : middle + 4;
        var end = mark is null ? to : to - (Math.Sign(to - from) * Math.Min(16, _gap / 3));
        var isRequest = lead.Message == MessageKind.Init;
        var colour = mark?.Colour ?? (isRequest || moment.IsQuiet ? Palette.Muted : Palette.Blue);
        var request = moment.Request is null ? null : Arrow(to, from, middle - 5, Palette.Muted, isRequest: true);
        return $"{request}{Arrow(from, end, y, colour, isRequest, arrives: mark is null)}{mark?.At(end, y)}";
    }
}
