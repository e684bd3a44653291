using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Protocols;

namespace ActorReplicas.Reports;

/// <summary>
/// One row of a diagram or line of a story: an event, and those straight after it that a reader takes as one with it.
/// </summary>
internal sealed class Moment
{
    private const int MaxKept = 12;
    private const int MaxItems = 200;
    private const int MaxText = 400;

    private readonly string? _suspect;

    /// <param name="first">The event that opens it.</param>
    /// <param name="suspect">An item to remember, however many others there are.</param>
    public Moment(TraceEvent first, string? suspect)
    {
        Lead = Clipped(first);
        _suspect = suspect;
        Keep(first);
    }

    /// <summary>The event that decides how it is drawn.</summary>
    public TraceEvent Lead { get; private set; }

    /// <summary>The delivered <c>init</c> that it begins with, if it also holds the answer.</summary>
    public TraceEvent? Request { get; private set; }

    /// <summary>Its first few events, without the request.</summary>
    public List<TraceEvent> Events { get; } = [];

    public int Count { get; private set; }

    public int DataMessages { get; private set; }

    public bool HasComplete { get; private set; }

    public List<string> Items { get; } = [];

    /// <summary>Each lane's state afterwards, where it is known.</summary>
    public string?[] States { get; set; } = [];

    /// <summary>The step of the script that began last, counted from 0.</summary>
    public int? ScriptStep { get; init; }

    /// <summary>A bit for each lane whose replica is down.</summary>
    public int Down { get; set; }

    public TraceKind Kind => Lead.Kind;

    public bool IsMessage => Kind is TraceKind.Deliver or TraceKind.Lose or TraceKind.Cut;

    public bool IsTrouble => Kind is TraceKind.Violation or TraceKind.Lose or TraceKind.Cut;

    /// <summary>A whole session that had nothing to send.</summary>
    public bool IsQuiet => Kind == TraceKind.Deliver && Count == 1 && HasComplete && Request is not null;

    /// <summary>The fabric reports an answer's losses before its deliveries, even where the part lost is its end.</summary>
    public static (Moment, Moment) InOrderSent(Moment first, Moment second)
    {
        if (first is not { Kind: TraceKind.Lose, HasComplete: true } || second.Kind != TraceKind.Deliver
            || first.Lead.Session != second.Lead.Session || first.Lead.Replica != second.Lead.Replica
            || first.Lead.Time != second.Lead.Time)
            return (first, second);
        var delivered = (Moment)second.MemberwiseClone();
        var lost = (Moment)first.MemberwiseClone();
        (delivered.Request, lost.Request, lost.States) = (first.Request, null, second.States);
        return (delivered, lost);
    }

    public bool TryAdd(TraceEvent next)
    {
        if (next.Time != Lead.Time)
            return false;
        if (Lead is { Kind: TraceKind.Deliver, Message: MessageKind.Init } && Count == 1 && next.Session == Lead.Session
            && next.Peer == Lead.Replica)
        {
            Request = Lead;
            Lead = Clipped(next);
            Count = 0;
            Events.Clear();
        }
        else if (!Continues(next))
        {
            return false;
        }

        Keep(next);
        return true;
    }

    private static TraceEvent Clipped(TraceEvent traced) =>
        traced.Kind == TraceKind.Violation ? traced : traced with { Text = Html.Clip(traced.Text, MaxText) };

    private bool Continues(TraceEvent next) => Kind switch
    {
        TraceKind.Away => next.Kind == Kind,
        _ when next.Replica != Lead.Replica => false,
        TraceKind.Deliver when next.Kind == TraceKind.Learn => next.Peer == Lead.Peer,
        TraceKind.Deliver or TraceKind.Lose => next.Kind == Kind && next.Session == Lead.Session && next.Cause == Lead.Cause,
        TraceKind.Learn or TraceKind.Commit => next.Kind == Kind,
        _ => false,
    };

    private void Keep(TraceEvent traced)
    {
        Count++;
        DataMessages += traced.Message == MessageKind.Data ? 1 : 0;
        HasComplete |= traced.Message == MessageKind.Complete;
        if (Events.Count < MaxKept || (traced.Item is not null && traced.Item == _suspect && Events.Count < 2 * MaxKept))
            Events.Add(Clipped(traced));
        if (traced.Item is { } item && (Items.Count < MaxItems || item == _suspect) && !Items.Contains(item))
            Items.Add(item);
    }
}
