using System.Globalization;
using ActorReplicas.Reports;
using ActorReplicas.Stepping;
using ActorReplicas.Stepping.Hooks;
using Akka.Actor;

namespace ActorReplicas.TestKit;

/// <summary>
/// The message diagram of a simulation: a lane for each actor, a row for each step, and a last row for the failure.
/// </summary>
internal sealed class ActorDiagram
{
    private const int MaxLanes = 12;
    private const int MaxText = 90;
    private const double Left = 120;
    private const double Gap = 64;
    private const double HeadHeight = 104;
    private const double Middle = Diagram.RowHeight / 2.0;

    private readonly IReadOnlyList<TranscriptLine> _steps;
    private readonly string _reason;
    private readonly List<string> _lanes;

    public ActorDiagram(IReadOnlyList<TranscriptLine> steps, string reason)
    {
        _steps = steps;
        _reason = reason.ReplaceLineEndings(" ");
        var names = steps.SelectMany(step => new[] { step.Source, step.Delivery.Recipient }).Select(LaneOf).Distinct().ToList();
        _lanes = names.Count <= MaxLanes ? names : [.. names.Take(MaxLanes - 1), "others"];
    }

    private double TextLeft => X(_lanes.Count) - (Gap / 3);

    public Picture Draw()
    {
        var end = HeadHeight + (_steps.Count * Diagram.RowHeight);
        var lanes = _lanes.Select((name, lane) => Html.Of($"""
            <path d="M{X(lane)} {HeadHeight}V{end}" stroke="{Palette.Grid}" stroke-width="2"/>
            <text transform="translate({X(lane)} {HeadHeight - 8}) rotate(-40)" font-weight="bold">{Html.Clip(name, 20)}</text>
            """));
        return new Picture("Message diagram", TextLeft + (MaxText * Picture.CharacterWidth), end + Diagram.RowHeight + 8, $"""
            {lanes}{_steps.Select(Row)}
            <text x="{TextLeft}" y="{end + 18}" fill="{Palette.Red}" font-weight="bold">{Html.Clip(_reason, MaxText - 10)}</text>
            """);
    }

    // An ask is drawn as the actor that asked.
    private static string LaneOf(IActorRef? actor) => Delivery.NameOf(actor is IAskRef ask ? ask.Asker : actor);

    private static double X(int lane) => Left + (lane * Gap);

    private double XOf(IActorRef? actor) => X(_lanes.IndexOf(LaneOf(actor)) is >= 0 and var lane ? lane : _lanes.Count - 1);

    private Html Row(TranscriptLine step, int index)
    {
        var (time, _, recipient, message) = step.Delivery;
        var clock = index > 0 && _steps[index - 1].Delivery.Time == time
            ? ""
            : string.Create(CultureInfo.InvariantCulture, $"{time.TotalSeconds:0.000}s");
        var text = Html.Clip(step.Fault is null ? $"{message}" : $"{step.Fault}: {message}", MaxText);
        return $"""
            <g transform="translate(0 {HeadHeight + (index * Diagram.RowHeight)})">
            <text x="12" y="18" font-size="11.5" fill="{Palette.Muted}">{clock}</text>
            {Arrow(XOf(step.Source), XOf(recipient), arrives: step.Fault is null)}
            <text x="{TextLeft}" y="18" fill="{(step.Fault is null ? Palette.Ink : Palette.Red)}">{text}</text></g>
            """;
    }

    private static Html Arrow(double from, double to, bool arrives)
    {
        var start = from == to ? to - (Gap / 2) : from;
        var way = to > start ? 1 : -1;
        var end = to - (way * (arrives ? 4 : 16));
        var colour = arrives ? Palette.Blue : Palette.Red;
        var tip = arrives
            ? Html.Of($"""<path d="M{to} {Middle}l{-8 * way} -4v8z" fill="{colour}"/>""")
            : Mark.Lost.At(end, Middle);
        return $"""<path d="M{start} {Middle}H{end}" stroke="{colour}" stroke-width="1.7"/>{tip}""";
    }
}
