using System.Text.RegularExpressions;
using ActorReplicas.Hocon;

namespace ActorReplicas.DataFiles;

/// <summary>Knows the formats that are not read, which would otherwise pass for tables of nonsense.</summary>
internal static partial class OtherFormats
{
    private const RegexOptions Linear = RegexOptions.NonBacktracking | RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;

    public static void Refuse(DataText file)
    {
        var name = Dot().IsMatch(file.Text) ? "DOT"
            : Pajek().IsMatch(file.Text) ? "Pajek"
            : file.Text.StartsWith("%%MatrixMarket", StringComparison.Ordinal) ? "Matrix Market"
            : Ion().IsMatch(file.Text) ? "an ION contact plan"
            : null;
        if (name is not null)
            throw Refusal(file.Start, name);
    }

    public static InputException Refusal(SourcePosition position, string name) => new(
        position,
        $"this is {name}, and DOT, Pajek, GEXF, Matrix Market and ION contact plans are not read",
        "Export links as GraphML, GML, networkx JSON, a matrix or an edge list, and contacts as a table of a, b, start and end.");

    [GeneratedRegex(@"^(\s|(//|#)[^\n]*\n|/\*([^*]|\*+[^*/])*\*+/)*(strict\s+)?(di)?graph(\s+(\w+|""[^""]*""))?\s*\{", Linear)]
    private static partial Regex Dot();

    [GeneratedRegex(@"(?m)^[ \t]*\*(vertices|network|arcs|edges)\b", Linear)]
    private static partial Regex Pajek();

    [GeneratedRegex(@"(?m)^[ \t]*a[ \t]+(contact|range)[ \t]+[+0-9]\S*[ \t]+[+0-9]", Linear)]
    private static partial Regex Ion();
}
