using ActorReplicas.Model.Chains;
using ActorReplicas.Model.States;
using static ActorReplicas.Model.Tests.Models;

namespace ActorReplicas.Model.Tests;

public class SolverTests
{
    [Theory]
    [MemberData(nameof(PaperTests.Ratios), MemberType = typeof(PaperTests))]
    public void EveryProbabilityHasTheRelativeAccuracyOfElimination(double ratio)
    {
        var chain = new Enumeration(6, Moves.UpdatesAndSyncs).From(State.Converged(6), null, default);
        var mix = EventMix.Of(6, ratio);
        var (_, eliminated) = Analysis.Trimming.Solve(chain, mix, [.. Enumerable.Range(0, chain.Count)]);

        var (iterated, residual) = SparseSolver.Solve(chain, mix, null, default);

        Assert.Equal(chain.Count, eliminated.Length);
        Assert.All(eliminated.Zip(iterated), pair => AssertClose(pair.First, pair.Second));
        Assert.InRange(residual, double.Epsilon, 1e-11);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(5)]
    [InlineData(6)]
    [InlineData(7)]
    public void TheCurveIsOneHumpUnderThePeakOverTheWholeRange(int replicas)
    {
        var peak = Of(replicas).FindPeak();

        var curve = Enumerable.Range(-24, 49).Select(step => Of(replicas).Solve(Math.Pow(10, step / 4.0)))
            .Concat([Of(replicas).Solve(peak.Ratio * 0.99999), peak, Of(replicas).Solve(peak.Ratio * 1.00001)])
            .OrderBy(point => point.Ratio).ToArray();

        Assert.All(curve.Zip(curve.Skip(1)), pair =>
            Assert.Equal(pair.First.Ratio < peak.Ratio, pair.First.ConflictRate < pair.Second.ConflictRate));
    }

    [Fact]
    public void TheBitsOfAResultDependOnNeitherMachineNorThreads()
    {
        // Nine replicas are the fewest whose solving is split into tasks. New bits here change the results of runs.
        var results = ParallelEnumerable.Range(0, 2).Select(_ => Of(9).Solve(1)).ToArray();

        Assert.Equal(0x3FD66E23EDFC7BC8, BitConverter.DoubleToInt64Bits(Assert.Single(results.Distinct()).ConflictRate));
    }

    [Fact]
    public void ProgressOnlyGoesForwardAndEndsComplete()
    {
        var reports = new List<ModelProgress>();

        ConflictModel.Build(7, new ProgressLog(reports.Add)).Solve(1, new ProgressLog(reports.Add));

        Assert.Equal(reports.OrderBy(report => (report.Stage, report.Done)), reports);
        Assert.Contains(new ModelProgress(ModelStage.Enumerating, 1896, 1896), reports);
        Assert.Equal(new ModelProgress(ModelStage.Solving, 12, 12), reports[^1]);
    }

    [Fact]
    public void CancellingStopsEitherStageAtItsNextStep()
    {
        StopsAtOnce((progress, cancellation) => ConflictModel.Build(ConflictModel.MaxReplicas, progress, cancellation));
        StopsAtOnce((progress, cancellation) => Of(7).Solve(1, progress, cancellation));

        static void StopsAtOnce(Action<IProgress<ModelProgress>, CancellationToken> work)
        {
            using var source = new CancellationTokenSource();
            var progress = new ProgressLog(_ =>
            {
                Assert.False(source.IsCancellationRequested);
                source.Cancel();
            });
            Assert.Throws<OperationCanceledException>(() => work(progress, source.Token));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(12)]
    public void ReplicaCountsOutOfRangeAreRefused(int replicas) =>
        Assert.Throws<ArgumentOutOfRangeException>(nameof(replicas), () => ConflictModel.Build(replicas));

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    [InlineData(9e-7)]
    [InlineData(1.1e6)]
    [InlineData(double.NaN)]
    public void RatiosOutOfRangeAreRefused(double ratio) =>
        Assert.Throws<ArgumentOutOfRangeException>(nameof(ratio), () => Of(2).Solve(ratio));
}
