using CsCheck;
using static ActorReplicas.Model.Tests.Models;

namespace ActorReplicas.Model.Tests;

public class AnalysisTests
{
    [Theory]
    [InlineData(2, 1, 2)]
    [InlineData(3, 1 + 1.5 + 1.5, 4)] // Any sync joins a pair; then two pairs of three make progress, twice over.
    public void SmallConvergenceTimesAreAsWorkedOutOnPaper(int replicas, double syncs, int states)
    {
        var convergence = Of(replicas).SolveConvergence();

        AssertClose(syncs, convergence.MeanSyncs);
        Assert.Equal(states, convergence.States);
    }

    [Fact]
    public void TheConvergenceTimeIsThatOfVersionVectors()
    {
        const int Replicas = 5;
        var random = new PCG(3, 1);
        var diverged = Enumerable.Range(0, Replicas).Aggregate(VectorReplicas.Start(Replicas), (all, a) => all.After(a, a));
        var pairs = diverged.Events.Where(pair => pair.A != pair.B).ToArray();

        var times = Enumerable.Range(0, 5000).Select(_ =>
        {
            var syncs = 0;
            for (var all = diverged; all.Vectors.Any(vector => !vector.SequenceEqual(all.Vectors[0])); syncs++)
            {
                var (a, b) = pairs[random.Next((uint)pairs.Length)];
                all = all.After(a, b);
            }

            return syncs;
        });

        AssertClose(times.Average(), Of(Replicas).SolveConvergence().MeanSyncs, relative: 0.02);
    }

    [Fact]
    public void TheStatesCarryingAShareAreTheFewestThatReachIt()
    {
        var states = Of(7).SolveStates(1);

        var carrying = states.Likeliest(states.StatesCarrying(0.99)).Select(state => state.Probability).ToArray();

        Assert.Equal(carrying.OrderDescending(), carrying);
        Assert.InRange(0.99, carrying[..^1].Sum(), carrying.Sum());
        Assert.Equal(Of(7).States, states.StatesCarrying(1));
    }

    [Fact]
    public void TrimmingNothingMakesNoError()
    {
        var trimmed = Of(5).SolveStates(1).Trim(200);

        Assert.Equal(94, trimmed.States);
        Assert.Equal(1, trimmed.Probability, 1e-10);
        Assert.Equal(0, trimmed.Error, 1e-10);
    }

    [Fact]
    public void TrimmingSolvesTheSmallerDiagramAfresh()
    {
        // At ratio 10 the likeliest states of three replicas are "a; b; c", "a=b; c" and "a > b; c". With rates of 10/3 an
        // update and 1/3 a sync, and events that leave them ignored, they balance at 50 : 9 : 15.
        var trimmed = Of(3).SolveStates(10).Trim(3);

        Assert.Equal(3, trimmed.States);
        AssertClose(((3 * 50) + (2 * 9) + (2 * 15)) / 74.0 / 3 / 11, trimmed.ConflictRate);
        AssertClose((trimmed.ConflictRate / Of(3).Solve(10).ConflictRate) - 1, trimmed.Error);
    }

    [Fact]
    public void TrimmingDropsStatesThatItCutsOff()
    {
        // No event leads from the likeliest state to the second.
        var states = Of(2).SolveStates(10);

        Assert.Equal(["a; b", "a > b"], states.Likeliest(2).Select(state => state.Drawing));
        Assert.Equal(1, states.Trim(2).States);
        AssertClose(1.0 / 11, states.Trim(2).ConflictRate);
    }

    [Fact]
    public void TheDiagramOfTwoReplicasIsFigure1()
    {
        string[] figure =
        [
            """s0 [label="a=b", style="rounded,filled"];""",
            """s1 [label="a > b", style="rounded"];""",
            """s2 [label="a\nb", style="rounded,dashed"];""",
            """s1 -> s0 [label="μ"];""",
            """s2 -> s0 [label="μ", style=dashed];""",
            """s0 -> s1 [label="λ"];""",
            """s1 -> s2 [label="λ/2"];""",
        ];

        Assert.Equal(figure, Of(2).ToDot().Split('\n', StringSplitOptions.TrimEntries).Where(line => line.StartsWith('s')));
    }

    [Fact]
    public void ADiagramTooLargeToReadIsRefused() =>
        Assert.Throws<InvalidOperationException>(() => Of(ConflictModel.MaxDiagramReplicas + 1).ToDot());
}
