using static ActorReplicas.Model.Tests.Models;

namespace ActorReplicas.Model.Tests;

/// <summary>Claims of Wang, Kuenning and Reiher (2007). As there, l is the chance of an update and m that of a sync.</summary>
public class PaperTests
{
    public static TheoryData<double> Ratios => [ConflictModel.MinRatio, 0.001, 0.1, 0.5, 1, 2, 10, 1000, ConflictModel.MaxRatio];

    [Theory]
    [MemberData(nameof(Ratios))]
    public void TwoReplicasFollowEquations5To8(double ratio)
    {
        var (l, m) = (ratio / (1 + ratio), 1 / (1 + ratio));
        var divisor = (l + (2 * m)) * (l + m);

        var states = Of(2).SolveStates(ratio);

        AssertClose(((l * m) + (2 * m * m)) / divisor, states.Equilibrium.Converged);
        AssertClose(2 * l * m / divisor, states.Likeliest(3).Single(state => state.Drawing == "a > b").Probability);
        AssertClose(l * l / divisor, states.Equilibrium.Diverged);
        AssertClose(l * l * m / divisor, states.Equilibrium.ConflictRate);
    }

    [Theory]
    [MemberData(nameof(Ratios))]
    public void ThreeReplicasFollowEquations10To12(double ratio)
    {
        var (l, m) = (ratio / (1 + ratio), 1 / (1 + ratio));
        var (a, b, c) = ((3 * l) + (2 * m), (2 * l) + (3 * m), (l + (2 * m)) * (l + m));

        var equilibrium = Of(3).Solve(ratio);

        AssertClose(4 * m * m * m / (a * c), equilibrium.Converged);
        AssertClose(2 * l * l * l / (b * c), equilibrium.Diverged);
        AssertClose(2 * l * l * m * ((3 * l * l) + (11 * l * m) + (9 * m * m)) / (a * b * c), equilibrium.ConflictRate);
    }

    [Fact]
    public void ThreeReplicasHaveTheEightStatesOfFigure3()
    {
        string[] figure = ["a=b=c", "a > b=c", "a > b; c > b", "a=b > c", "a; b; c", "a=b; c", "a > b > c", "a > b; c"];

        Assert.Equal(figure.Order(), Of(3).SolveStates(1).Likeliest(100).Select(state => state.Drawing).Order());
    }

    [Fact]
    public void ThePeakOfTwoReplicasIsWhereEquation8IsLevel()
    {
        // Equation 8 is r² / ((r + 1)² (r + 2)) in the ratio r, and its slope is zero where r² - r - 4 is.
        AssertClose((1 + Math.Sqrt(17)) / 2, Of(2).FindPeak().Ratio, 1e-6);
    }

    [Fact]
    public void ThePeakRisesAndMovesLeftWithMoreReplicas()
    {
        var peaks = Enumerable.Range(2, 7).Select(replicas => Of(replicas).FindPeak()).ToArray();

        Assert.Equal(0.11, peaks[0].ConflictRate, 2);
        Assert.Equal(0.17, peaks[1].ConflictRate, 2);
        Assert.All(peaks.Zip(peaks.Skip(1)), pair =>
            Assert.True(pair.Second.Ratio < pair.First.Ratio && pair.Second.ConflictRate > pair.First.ConflictRate));
    }

    [Fact]
    public void FourReplicasNeed27Of4096States()
    {
        var counts = Of(4).CountStates();

        Assert.Equal((4096, 27), ((int)counts.Theoretical, counts.Permuted));
    }
}
