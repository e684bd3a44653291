namespace ActorReplicas.Reports;

/// <summary>A script with a column for each protocol.</summary>
internal static class SideBySide
{
    private const int MaxSentence = 1500;
    private const string Key = "Each step of the script, and what each protocol made of it. The shaded lines are what the "
        + "replicas then hold that they did not before, in that protocol's own terms.";

    public static Html Of(Comparison comparison) => $"""
        {Blocks.Note(comparison.IsCutShort ? $"{Key} Some steps are left out." : Key)}
        <div class="versus">
        <div class="columns names">{comparison.Protocols.Select(name => Html.Of($"<h3>{name}</h3>"))}</div>
        {comparison.Steps.Select(step => Html.Of($"""
            <h4>{step.Title}</h4><div class="columns">{comparison.Protocols.Zip(step.Effects, Cell)}</div>
            """))}
        </div>
        """;

    private static Html Cell(string protocol, StepEffect effect)
    {
        var events = effect.Events.Select(told =>
            Html.Of($"""<p class="{(told.IsTrouble ? "trouble" : "")}">{Html.Clip(told.Text, MaxSentence)}</p>"""));
        var changes = effect.Changes.Select(change => Html.Of($"<li>{change}</li>"));
        Html body = $"<h5>{protocol}</h5>{events}{Html.If(effect.Changes.Count > 0, $"<ul>{changes}</ul>")}";
        return $"<div>{Html.If(effect is not { Events: [], Changes: [] }, body)}</div>";
    }
}
