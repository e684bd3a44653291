using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;
using ActorReplicas.Hocon;

namespace ActorReplicas.Reports;

/// <summary>
/// HTML or SVG, written as an interpolated string. Text in a hole is escaped, so a user's text cannot become markup.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Html(int literalLength, int formattedCount)
{
    private readonly StringBuilder _markup = new(literalLength + (8 * formattedCount));

    public static Html Empty => new(0, 0);

    public static Html Of(Html markup) => markup;

    public static Html If(bool condition, Html markup) => condition ? markup : Empty;

    /// <summary>For the program's own markup, styles and scripts only.</summary>
    public static Html Trusted(string markup)
    {
        var html = Empty;
        html.AppendLiteral(markup);
        return html;
    }

    public static string Clip(string text, int most) =>
        text.Length <= most ? text : text[..(char.IsHighSurrogate(text[most - 2]) ? most - 2 : most - 1)] + "…";

    /// <summary>Spells out or replaces the characters that XML forbids, or that would reorder the text around them.</summary>
    public static string Printable(string text) => Encoding.UTF8.GetString(Encoding.UTF8.GetBytes(Words.Harmless(text)))
        .Replace('\uFFFE', '\uFFFD')
        .Replace('\uFFFF', '\uFFFD');

    public void AppendLiteral(string markup) => _markup.Append(markup);

    public void AppendFormatted(string? text) => _markup.Append(WebUtility.HtmlEncode(Printable(text ?? "")));

    public void AppendFormatted(double number) => _markup.Append(CultureInfo.InvariantCulture, $"{number:0.#}");

    public void AppendFormatted(Html? markup) => _markup.Append(markup?._markup);

    public void AppendFormatted(IEnumerable<Html?> parts)
    {
        foreach (var part in parts)
            AppendFormatted(part);
    }

    public override string ToString() => _markup.ToString();
}
