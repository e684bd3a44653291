using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;

namespace ActorReplicas.Reports;

/// <summary>Puts moments into words, for diagrams and stories alike.</summary>
internal sealed class Narration(Roster roster)
{
    private const int MaxName = 40;

    /// <summary>The moments in the order to tell them, without a last settling that found nothing left to do.</summary>
    public static List<Moment> Arrange(IEnumerable<Moment> moments)
    {
        var all = moments.ToList();
        for (var index = 1; index < all.Count; index++)
            (all[index - 1], all[index]) = Moment.InOrderSent(all[index - 1], all[index]);
        var settle = all.FindLastIndex(moment => moment.Kind == TraceKind.Settle);
        return settle >= 0 && all.Skip(settle + 1).All(moment => moment.IsQuiet) ? all[..settle] : all;
    }

    public string Name(int? replica) => replica is { } some ? Html.Clip(roster[some], MaxName) : "";

    public string Sentence(Moment moment)
    {
        var lead = moment.Lead;
        var here = Name(moment.Lead.Replica);
        var peer = Name(moment.Lead.Peer);
        return lead.Kind switch
        {
            _ when moment.IsQuiet => $"{peer} has nothing new for {here}",
            TraceKind.Deliver when lead.Message == MessageKind.Init => $"{peer} asks {here} for news",
            TraceKind.Deliver => $"{peer} sends to {here}: {Cargo(moment)}",
            TraceKind.Lose =>
                $"Lost from {peer} to {here} ({lead.Cause?.Replace("lost ", "", StringComparison.Ordinal)}): {Cargo(moment)}",
            TraceKind.Cut => $"The session is cut before {peer} answers {here}",
            TraceKind.Violation => $"Violation ({lead.Cause}): {lead.Text}",
            TraceKind.Away when moment.Count > 1 =>
                $"Unavailable in this round: {Some([.. moment.Events.Select(away => Name(away.Replica))], moment.Count, 8)}",
            _ when lead.Replica is null => lead.Text.Length == 0 ? "" : char.ToUpperInvariant(lead.Text[0]) + lead.Text[1..],
            _ => $"{here} {lead.Text}{(moment.Count > 1 ? $", and {Words.Number(moment.Count - 1)} more" : "")}",
        };
    }

    /// <summary>Each event in full, where the sentence sums several up.</summary>
    public IEnumerable<string> Details(Moment moment)
    {
        if (!moment.IsMessage && moment.Count == 1)
            yield break;
        foreach (var traced in moment.Events.Prepend(moment.Request).OfType<TraceEvent>())
            yield return traced.Message is null
                ? $"{Name(traced.Replica)}: {traced.Text}"
                : $"{Name(traced.Peer)} → {Name(traced.Replica)}: {traced.Text}";
        if (moment.Count > moment.Events.Count)
            yield return $"and {Words.Number(moment.Count - moment.Events.Count)} more";
        if (moment.Lead.SentAt is { } sent && sent < moment.Lead.Time)
            yield return $"sent at {Words.Clock(sent)}";
    }

    private static string Cargo(Moment moment)
    {
        var messages = moment.Events.FindAll(traced => traced.Message is not null);
        var data = messages.FindAll(message => message.Message == MessageKind.Data);
        List<string> parts = moment.DataMessages switch
        {
            0 => [],
            1 when data is [var only] => [only.Text.StartsWith("data ", StringComparison.Ordinal) ? only.Text[5..] : only.Text],
            _ => [Some([.. data.Select(message => Html.Clip(message.Item ?? message.Text, MaxName))], moment.DataMessages, 3)],
        };
        var control = messages.FindAll(message => message.Message == MessageKind.Control);
        if (control.Count > 0)
            parts.Add(control is [var one] ? one.Text : "several control messages");
        if (moment.Lead.Message == MessageKind.Init)
            parts.Add("“init”");

        // That a delivered answer ends in complete goes without saying.
        if (moment.HasComplete && (parts.Count == 0 || moment.Kind == TraceKind.Lose))
            parts.Add("“complete”");
        return string.Join("; ", parts);
    }

    private static string Some(List<string> names, int count, int most) => count <= Math.Min(most, names.Count)
        ? Words.List(names)
        : $"{string.Join(", ", names.Take(most))} and {Words.Number(count - Math.Min(most, names.Count))} more";
}
