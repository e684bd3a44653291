using System.Globalization;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using OxyPlot;

namespace ActorReplicas.Reports;

/// <summary>
/// Fits OxyPlot's SVG into a page: colours as attributes, which the dark style can swap, and no ids for two charts to share.
/// </summary>
internal static partial class PlotSvg
{
    public static Html Of(PlotModel plot, double width, double height)
    {
        var svg = XElement.Parse(SvgExporter.ExportToString(plot, width, height, isDocument: false));
        svg.Descendants().Where(element => element.Name.LocalName == "defs").Remove();
        foreach (var element in svg.Descendants())
        {
            element.Name = element.Name.LocalName;
            var style = (string?)element.Attribute("style") ?? "";
            element.Attributes()
                .Where(attribute => attribute.Name.LocalName is "style" or "clip-path" or "font-family" or "font-size").Remove();
            foreach (var rule in style.Split(';', StringSplitOptions.RemoveEmptyEntries).Select(rule => rule.Split(':')))
                element.SetAttributeValue(rule[0], rule[1]);
            foreach (var attribute in element.Attributes())
                attribute.Value = SpareDigits().Replace(Rgb().Replace(attribute.Value, Hex), "");
        }

        return Html.Trusted(string.Concat(svg.Elements().Select(element => element.ToString(SaveOptions.DisableFormatting))));
    }

    private static string Hex(Match rgb) =>
        "#" + Convert.ToHexStringLower(
            [.. rgb.Groups[1].Value.Split(',').Select(part => byte.Parse(part, CultureInfo.InvariantCulture))]);

    [GeneratedRegex(@"rgb\(([\d,]+)\)")]
    private static partial Regex Rgb();

    [GeneratedRegex(@"(?<=\.\d\d)\d+")]
    private static partial Regex SpareDigits();
}
