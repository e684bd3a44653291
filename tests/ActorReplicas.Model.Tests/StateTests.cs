using System.Runtime.Intrinsics;
using ActorReplicas.Model.Analysis;
using ActorReplicas.Model.States;
using CsCheck;

namespace ActorReplicas.Model.Tests;

public class StateTests
{
    public static TheoryData<int> AllSizes => [.. Enumerable.Range(2, ConflictModel.MaxReplicas - 1)];

    [Theory]
    [MemberData(nameof(AllSizes))]
    public void TheRulesFollowVersionVectors(int replicas)
    {
        var state = State.Converged(replicas);
        foreach (var (a, b, vectors) in Walk(replicas))
        {
            state = a == b ? state.Update(a) : state.Sync(a, b);

            Assert.Equal(vectors.ToState(), state);
            Assert.Equal(vectors.Events.Count(pair => vectors.InConflict(pair.A, pair.B)), state.ConflictingPairs());
            Assert.Equal(state, State.Unpack(replicas, state.Pack()));
        }
    }

    [Theory]
    [MemberData(nameof(AllSizes))]
    public void RenamingReplicasKeepsTheCanonicalForm(int replicas)
    {
        var random = new PCG(2, (ulong)replicas);
        foreach (var (_, _, vectors) in Walk(replicas))
        {
            var renamed = vectors.Shuffled(Enumerable.Range(0, replicas).OrderBy(_ => random.Next()));

            Assert.Equal(CanonicalForm.Of(vectors.ToState()), CanonicalForm.Of(renamed.ToState()));
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    [InlineData(5)]
    public void TheCanonicalFormAgreesWithTryingEveryPermutation(int replicas)
    {
        var reachable = VectorReplicas.Reachable(replicas);
        var classes = reachable.GroupBy(vectors => CanonicalForm.Of(vectors.ToState())).ToArray();

        Assert.All(classes, members =>
        {
            var renamings = Permutations(replicas).Select(order => members.First().Shuffled(order).ToState().Pack()).ToArray();
            Assert.Equal(renamings.Distinct().Order(), members.Select(member => member.ToState().Pack()).Order());
            Assert.Equal(renamings.Count(packed => packed == members.Key), CanonicalForm.Symmetries(members.First().ToState()));
        });
        var counts = Models.Of(replicas).CountStates();
        Assert.Equal((reachable.Count, classes.Length), (counts.Reachable, counts.Permuted));
    }

    [Fact]
    public void StatesThatCountingCannotTellApartStayApart()
    {
        // Five replicas each cover two of five others: in one ring of ten, or in a ring of four and a ring of six.
        var oneRing = TwoLayers((0, 1), (1, 2), (2, 3), (3, 4), (4, 0));
        var twoRings = TwoLayers((0, 1), (1, 0), (2, 3), (3, 4), (4, 2));

        Assert.NotEqual(CanonicalForm.Of(oneRing), CanonicalForm.Of(twoRings));
        Assert.Equal(CanonicalForm.Of(twoRings), CanonicalForm.Of(TwoLayers((0, 2), (1, 3), (2, 4), (3, 1), (4, 0))));
        Assert.Equal((10, 4 * 6), (CanonicalForm.Symmetries(oneRing), CanonicalForm.Symmetries(twoRings)));
    }

    [Theory]
    [MemberData(nameof(AllSizes))]
    public void ADrawingReadsBackAsItsState(int replicas)
    {
        foreach (var state in Walk(replicas).Select(step => step.Vectors.ToState()))
            Assert.Equal(CanonicalForm.Of(state), CanonicalForm.Of(Read(replicas, StateDrawing.Of(state))));
    }

    private static State Read(int replicas, string drawing)
    {
        var rows = new ushort[16];
        foreach (var levels in drawing.Split("; ").Select(clause => clause.Split(" > ")))
        {
            for (var level = 0; level < levels.Length; level++)
            {
                foreach (var version in levels[level].Split(", "))
                {
                    var covered = Letters(version).Concat(levels.Skip(level + 1).SelectMany(Letters)).Sum(b => 1 << b);
                    Array.ForEach(Letters(version), a => rows[a] |= (ushort)covered);
                }
            }
        }

        for (var via = 0; via < replicas; via++)
            rows = [.. rows.Select(row => (row & (1 << via)) != 0 ? (ushort)(row | rows[via]) : row)];
        return new State(replicas, Vector256.Create(rows));

        static int[] Letters(string text) => [.. text.Where(char.IsLetter).Select(letter => letter - 'a')];
    }

    private static State TwoLayers(params (int, int)[] covered)
    {
        var rows = Enumerable.Range(0, 16).Select(a => (ushort)(a < 10 ? 1 << a : 0)).ToArray();
        foreach (var (top, (first, second)) in covered.Index())
            rows[5 + top] |= (ushort)((1 << first) | (1 << second));
        return new State(10, Vector256.Create(rows));
    }

    private static IEnumerable<(int A, int B, VectorReplicas Vectors)> Walk(int replicas)
    {
        var (random, vectors) = (new PCG(1, (ulong)replicas), VectorReplicas.Start(replicas));
        for (var step = 0; step < 500; step++)
        {
            var a = (int)random.Next((uint)replicas);
            var b = random.Next(5) == 0 ? a : (int)random.Next((uint)replicas);
            yield return (a, b, vectors = vectors.After(a, b));
        }
    }

    private static IEnumerable<int[]> Permutations(int count) => count == 0
        ? [[]]
        : from rest in Permutations(count - 1)
          from place in Enumerable.Range(0, count)
          select (int[])[.. rest[..place], count - 1, .. rest[place..]];
}
