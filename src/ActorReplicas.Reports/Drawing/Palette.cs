namespace ActorReplicas.Reports;

/// <summary>
/// Pictures carry their light colours as plain attributes, which any SVG editor reads. A style sheet swaps each for its dark
/// twin.
/// </summary>
internal static class Palette
{
    public const string Paper = "#ffffff";
    public const string Wash = "#f1f4f8";
    public const string Grid = "#dfe4ea";
    public const string Muted = "#626d7a";
    public const string Ink = "#1f2933";
    public const string Blue = "#1f66b3";
    public const string Orange = "#b8530a";
    public const string Green = "#1a7f5a";
    public const string Purple = "#7a4fb5";
    public const string Red = "#c62f3e";
    public const string Teal = "#0f7f8f";
    public const string Gold = "#8a6d00";

    private static readonly (string Light, string Dark)[] Twins =
    [
        (Paper, "#171c23"), (Wash, "#222933"), (Grid, "#333c47"), (Muted, "#9aa5b1"), (Ink, "#e6edf3"), (Blue, "#6cb0f5"),
        (Orange, "#f5a35c"), (Green, "#5fd0a0"), (Purple, "#bb9af0"), (Red, "#ff8590"), (Teal, "#58cbdc"), (Gold, "#dcc05a"),
    ];

    public static IReadOnlyList<string> Series { get; } = [Blue, Orange, Green, Purple, Red, Teal, Gold, Muted];

    public static string DarkStyle { get; } = "@media screen and (prefers-color-scheme:dark){" + string.Concat(
        from twin in Twins
        from property in new[] { "fill", "stroke" }
        select $"[{property}='{twin.Light}']{{{property}:{twin.Dark}}}") + "}";
}
