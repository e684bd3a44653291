namespace ActorReplicas.Model.Analysis;

/// <summary>Finds the top of the conflict-rate curve, which is one smooth hump over the logarithm of the ratio.</summary>
internal static class PeakSearch
{
    public static Equilibrium Find(Func<double, Equilibrium> solve)
    {
        // Climb by factors of two until both neighbours are lower.
        var low = solve(0.5);
        var top = solve(1);
        var high = solve(2);
        while (low.ConflictRate > top.ConflictRate)
            (low, top, high) = (solve(low.Ratio / 2), low, top);
        while (high.ConflictRate > top.ConflictRate)
        {
            low = top;
            top = high;
            high = solve(high.Ratio * 2);
        }

        // Then go to the vertex of the parabola through three points, drawn closer each time.
        foreach (var spread in (ReadOnlySpan<double>)[1.03, 1.001])
        {
            top = solve(Vertex(low, top, high));
            low = solve(top.Ratio / spread);
            high = solve(top.Ratio * spread);
        }

        return solve(Vertex(low, top, high));
    }

    private static double Vertex(Equilibrium low, Equilibrium middle, Equilibrium high)
    {
        var rise = middle.ConflictRate - low.ConflictRate;
        var fall = middle.ConflictRate - high.ConflictRate;
        return middle.Ratio * Math.Pow(high.Ratio / middle.Ratio, (rise - fall) / (2 * (rise + fall)));
    }
}
