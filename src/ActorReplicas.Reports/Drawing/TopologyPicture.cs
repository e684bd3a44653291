using System.Numerics;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;

namespace ActorReplicas.Reports;

internal static class TopologyPicture
{
    private const int MaxReplicas = 300;
    private const int MaxLinks = 2000;
    private const int MaxNamed = 32;
    private const int MaxHubs = 12;
    private const int Sweeps = 150;
    private const double Width = 600;
    private const double Height = 360;

    public static Html Figure(Topology topology, Roster roster)
    {
        var size = $"{Words.Count(topology.Count, "replica")} and {Words.Count(topology.LinkCount, "link")}";
        return topology.Count > MaxReplicas || topology.LinkCount > MaxLinks
            ? Blocks.Note($"The topology, {(topology.IsClique ? "a clique of" : "with")} {size}, is too large to draw.")
            : Blocks.Figure(Draw(topology, roster), $"{size}. Only linked replicas sync.");
    }

    private static Picture Draw(Topology topology, Roster roster)
    {
        var at = Fit(Place(topology));
        List<int> named =
            [.. topology.Count <= MaxNamed ? Enumerable.Range(0, topology.Count) : LaneOrder.Hubs(topology).Take(MaxHubs)];
        var links = topology.Links.Select(link =>
            Html.Of($"M{at[link.First].Real} {at[link.First].Imaginary}L{at[link.Second].Real} {at[link.Second].Imaginary}"));
        var nodes = at.Select((place, replica) => Html.Of($"""
            <circle cx="{place.Real}" cy="{place.Imaginary}" r="{(named.Contains(replica) ? 7 : 4)}" fill="{Palette.Blue}"
             stroke="{Palette.Paper}" stroke-width="1.5"><title>{Html.Clip(roster[replica], 80)}</title></circle>
            """));
        var names = Labels(named, at, roster).Select(label => Html.Of($"""
            <text x="{label.At.Real}" y="{label.At.Imaginary}" text-anchor="middle"
             stroke="{Palette.Paper}" stroke-width="4" paint-order="stroke">{label.Text}</text>
            """));
        return new Picture("Topology", Width, Height, $"""
            <path d="{links}" fill="none" stroke="{Palette.Muted}" stroke-opacity="{(topology.LinkCount > 100 ? 0.3 : 0.6)}"/>
            {nodes}{names}
            """);
    }

    /// <summary>Each name stands on the outer side of its replica, unless an earlier name is in the way.</summary>
    private static List<(string Text, Complex At)> Labels(List<int> named, Complex[] at, Roster roster)
    {
        List<(string Text, Complex At)> labels = [];
        foreach (var replica in named)
        {
            var text = Html.Clip(roster[replica], 16);
            double[] rises = at[replica].Imaginary < (Height / 2) - 1 ? [-13, 22, -27, 36] : [22, -13, 36, -27];
            var places = Array.ConvertAll(rises, rise => at[replica] + new Complex(0, rise));
            labels.Add((text, places.FirstOrDefault(place => !labels.Exists(other => Collide(other, text, place)), places[0])));
        }

        return labels;

        static bool Collide((string Text, Complex At) other, string text, Complex place) =>
            Math.Abs(other.At.Imaginary - place.Imaginary) < 13
            && Math.Abs(other.At.Real - place.Real) < (other.Text.Length + text.Length) * Picture.CharacterWidth / 2;
    }

    /// <summary>Stress majorization from a circle: each replica moves to where its distances best match its hop counts.</summary>
    private static Complex[] Place(Topology topology)
    {
        var count = topology.Count;
        var at = Enumerable.Range(0, count)
            .Select(replica => Complex.FromPolarCoordinates(1, Math.Tau * (((double)replica / count) - 0.25))).ToArray();
        if (topology.IsClique)
            return at;

        var hops = Enumerable.Range(0, count).Select(replica => HopsFrom(replica, topology)).ToArray();
        var apart = hops.Max(row => row.Max()) + 1;
        for (var step = 0; step < Sweeps * count; step++)
        {
            var one = step % count;
            var sum = Complex.Zero;
            var weights = 0.0;
            foreach (var other in Enumerable.Range(0, count).Where(other => other != one))
            {
                var offset = at[one] - at[other];
                var wanted = (double)(hops[one][other] > 0 ? hops[one][other] : apart);
                sum += (at[other] + (offset * wanted / Math.Max(offset.Magnitude, 1e-9))) / (wanted * wanted);
                weights += 1 / (wanted * wanted);
            }

            at[one] = sum / weights;
        }

        // Turned so that its long side lies along the picture's.
        var centre = at.Aggregate(Complex.Add) / count;
        var tilt = at.Aggregate(Complex.Zero, (sum, place) => sum + ((place - centre) * (place - centre))).Phase / 2;
        var turn = Complex.FromPolarCoordinates(1, -tilt);
        return Array.ConvertAll(at, place => place * turn * ((at[0] * turn).Real > (at[^1] * turn).Real ? -1 : 1));
    }

    private static int[] HopsFrom(int root, Topology topology)
    {
        var hops = new int[topology.Count];
        var rootFirst = Enumerable.Range(0, topology.Count).OrderBy(other => other != root);
        foreach (var (parent, child) in topology.SpanningTrees(rootFirst)[0].Edges)
            hops[child] = hops[parent] + 1;
        return hops;
    }

    private static Complex[] Fit(Complex[] at)
    {
        var least = new Complex(at.Min(place => place.Real), at.Min(place => place.Imaginary));
        var span = new Complex(at.Max(place => place.Real), at.Max(place => place.Imaginary)) - least;
        var scale = Math.Min((Width - 110) / Math.Max(span.Real, 1e-6), (Height - 76) / Math.Max(span.Imaginary, 1e-6));
        return Array.ConvertAll(at, place => ((place - least - (span / 2)) * scale) + new Complex(Width / 2, Height / 2));
    }
}
