namespace ActorReplicas.Reports;

/// <summary>An SVG picture on its own background.</summary>
internal sealed record Picture(string Title, double Width, double Height, Html Body)
{
    /// <summary>A generous mean for one character at the pictures' font size.</summary>
    public const double CharacterWidth = 6.6;

    public static Picture Of(string text) => new(text, 720, 48, $"""<text x="16" y="28">{Html.Clip(text, 105)}</text>""");

    public Html Inline() => Svg(null);

    public Html Standalone() => Svg($"<style>{Html.Trusted(Palette.DarkStyle)}</style>");

    private Html Svg(Html? style) => $"""
        <svg xmlns="http://www.w3.org/2000/svg" width="{Width}" height="{Height}" viewBox="0 0 {Width} {Height}" role="img"
         aria-label="{Html.Clip(Title, 200)}" font-family="Helvetica, Arial, 'Liberation Sans', sans-serif"
         font-size="12.5" fill="{Palette.Ink}"
        >{style}<rect width="100%" height="100%" fill="{Palette.Paper}"/>{Body}</svg>
        """;
}
