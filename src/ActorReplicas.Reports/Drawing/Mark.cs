using ActorReplicas.Emulator.Tracing;

namespace ActorReplicas.Reports;

/// <summary>The sign for a kind of event. Each has a shape of its own, so colour only repeats what the shape says.</summary>
internal sealed record Mark(string Name, string Colour, string Path, bool IsFilled)
{
    private const string Circle = "m-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0";
    private const string Diamond = "m0-7l7 7-7 7-7-7z";

    public static Mark Lost { get; } = new("lost", Palette.Red, "m-4.5-4.5l9 9m0-9l-9 9", false);

    public static Mark Cut { get; } = new("cut", Palette.Red, "m-5 6l4-12m6 0l-4 12", false);

    public static Mark? Of(TraceKind kind) => kind switch
    {
        TraceKind.Update => new("update", Palette.Blue, Circle, true),
        TraceKind.Learn => new("receives", Palette.Blue, Circle, false),
        TraceKind.Conflict => new("conflict", Palette.Orange, Diamond, false),
        TraceKind.Resolve or TraceKind.Absorb => new("resolved", Palette.Orange, Diamond, true),
        TraceKind.Merge => new("merge procedure", Palette.Orange, Diamond, true),
        TraceKind.Commit => new("commit", Palette.Green, "m-5-5h10v10h-10z", true),
        TraceKind.Rollback => new("rollback", Palette.Purple, "m0-6l6 11h-12z", true),
        TraceKind.Down or TraceKind.Away => new("goes down", Palette.Muted, "m0 6l6-11h-12z", false),
        TraceKind.Up => new("comes back", Palette.Muted, "m0-6l6 11h-12z", false),
        TraceKind.Fault or TraceKind.Step => new("other step", Palette.Muted, "m-4-4h8v8h-8z", false),
        TraceKind.Error => new("error", Palette.Red, Circle + "m1.5-3.5l7 7", false),
        TraceKind.Violation =>
            new("violation", Palette.Red, "m0-8l2 5.5h6l-4.7 3.7 1.7 5.8-5-3.5-5 3.5 1.7-5.8-4.7-3.7h6z", true),
        _ => null,
    };

    public Html At(double x, double y) =>
        $"""<path d="M{x} {y}{Path}" fill="{(IsFilled ? Colour : Palette.Paper)}" stroke="{Colour}" stroke-width="1.7"/>""";
}
