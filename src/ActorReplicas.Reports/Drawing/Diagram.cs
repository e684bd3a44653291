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

    private const double Width = 920;
    private const double LegendLine = 22;

    private readonly Recording _recording;
    private readonly List<Moment> _moments;
    private readonly Narration _narration;
    private readonly List<string> _names;
    private readonly double _left;
    private readonly double _gap;
    private readonly double _text;

    public Diagram(Recording recording, List<Moment> moments)
    {
        _recording = recording;
        _moments = moments;
        _narration = new Narration(recording.Roster);
        _names = [.. recording.Lanes.Select(lane => Html.Clip(recording.Roster[lane], 14))];
        if (_names.Count < recording.Roster.Count)
            _names.Add("others");
        _gap = Math.Clamp(330 / _names.Count, 30, 84);
        var clock = moments.Select(moment => Words.Clock(moment.Lead.Time).Length).DefaultIfEmpty().Max();
        _left = 24 + (clock * Picture.CharacterWidth) + (_gap / 2);
        _text = X(_names.Count - 1) + (_gap / 2) + 12;
        Head = DrawHead();
    }

    /// <summary>The legend and the lanes' names.</summary>
    public Picture Head { get; }

    public Picture Draw()
    {
        var lanes = _names.Select((_, lane) => Html.Of($"""<line x1="{X(lane)}" x2="{X(lane)}" y1="0" y2="100%"/>"""));
        return new Picture("Message diagram", Width, Head.Height + (_moments.Count * RowHeight) + 8, $"""
            <g stroke="{Palette.Grid}" stroke-width="2">{lanes}</g>
            {Head.Body}<g class="rows" transform="translate(0 {Head.Height})">{_moments.Select(Row)}</g>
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
            (left, line) = left + width > Width ? (14, line + LegendLine) : (left, line);
            legend.Add($"{draw(left + 10, line)}{Small(left + 25, line + 4, name)}");
            left += width;
        }

        var longest = _names.Max(name => name.Length) * (Picture.CharacterWidth + 0.6);
        var isSlanted = longest > _gap - 2;
        var height = Math.Round(line + 42 + (isSlanted ? longest * 0.6 : 0));
        var names = _names.Select((name, lane) => Html.Of($"""
            <text transform="translate({X(lane)} {height - 9}) rotate({(isSlanted ? -40 : 0)})"
             text-anchor="{(isSlanted ? "start" : "middle")}" font-weight="bold">{name}</text>
            """));
        return new Picture("Legend and replicas", Width, height, $"""
            <rect width="100%" height="{height}" fill="{Palette.Paper}"/>{legend}{names}
            <path d="M0 {height - 0.5}H{Width}" stroke="{Palette.Grid}"/>
            """);
    }

    private Html Row(Moment moment, int index)
    {
        var band = moment.Lead.Replica is null ? Palette.Wash : "none";
        var isNewTime = index == 0 || _moments[index - 1].Lead.Time != moment.Lead.Time;
        var isTrouble = moment.Kind is TraceKind.Violation or TraceKind.Lose or TraceKind.Cut;
        var colour = isTrouble ? Palette.Red : moment.IsQuiet ? Palette.Muted : Palette.Ink;
        var down = Enumerable.Range(0, _recording.Lanes.Count).Where(lane => ((moment.Down >> lane) & 1) == 1).Select(X);
        var sentence = Html.Clip(_narration.Sentence(moment), (int)((Width - _text) / (Picture.CharacterWidth - 0.5)));
        return $"""
            <g transform="translate(0 {index * RowHeight})"><rect width="100%" height="{RowHeight}" fill="{band}"/>
            {Html.If(moment.Down != 0, Outage(down, 0, RowHeight))}{Small(12, 18, Words.Clock(moment.Lead.Time), isNewTime)}
            {Signs(moment)}<text x="{_text}" y="18" fill="{colour}">{sentence}</text></g>
            """;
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
