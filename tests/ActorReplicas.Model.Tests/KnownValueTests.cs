namespace ActorReplicas.Model.Tests;

/// <summary>Values from a separate program, which has its own canonical labelling and solves by power steps.</summary>
public class KnownValueTests
{
    private static readonly double[] Ratios = [0.1, 0.5, 1, 2, 10];

    [Theory]
    [InlineData(2, 3, 0.0039354584, 0.0444444444, 0.0833333333, 0.1111111111, 0.0688705234)]
    [InlineData(3, 8, 0.0108332050, 0.0968253968, 0.1533333333, 0.1706349206, 0.0784150796)]
    [InlineData(4, 27, 0.0198909358, 0.1482954120, 0.2079389877, 0.2065494612, 0.0822009088)]
    [InlineData(5, 94, 0.0315347635, 0.1984735125, 0.2511268882, 0.2301585896, 0.0842267345)]
    [InlineData(6, 398, 0.0465721615, 0.2460561034, 0.2851586071, 0.2465964467, 0.0854877408)]
    [InlineData(7, 1_896, 0.0661786694, 0.2895733264, 0.3119903110, 0.2585905480, 0.0863481939)]
    [InlineData(8, 10_771, 0.0918632202, 0.3280538689, 0.3333120950, 0.2676862318, 0.0869727937)]
    [InlineData(9, 72_190, 0.1252374561, 0.3612494942, 0.3504724334, 0.2748046704, 0.0874468386)]
    public void StatesAndConflictRatesAgree(int replicas, int states, params double[] rates)
    {
        var model = Models.Of(replicas);

        Assert.Equal(states, model.States);
        Assert.All(Ratios.Zip(rates), point => Assert.Equal(point.Second, model.Solve(point.First).ConflictRate, 1e-9));
    }

    [Fact]
    public void TenReplicasHaveMoreStatesThanThePapersHashFound()
    {
        var model = ConflictModel.Build(10);

        Assert.Equal(581_157, model.States);
        Assert.Equal(0.3644886974, model.Solve(1).ConflictRate, 1e-9);
    }
}
