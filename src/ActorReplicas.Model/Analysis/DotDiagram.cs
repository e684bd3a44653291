using System.Text;
using ActorReplicas.Model.Chains;
using ActorReplicas.Model.States;
using static System.Globalization.CultureInfo;

namespace ActorReplicas.Model.Analysis;

/// <summary>Draws a chain as the paper's figures do: the start is shaded, and conflicts are dashed.</summary>
internal static class DotDiagram
{
    public static string Of(Chain chain)
    {
        var dot = new StringBuilder("digraph states {\n");
        dot.Append(InvariantCulture, $"  label=\"{chain.Replicas} replicas. λ: an update; μ: a sync; dashed: a conflict. ");
        dot.Append("Events that change nothing are left out.\";\n  node [shape=box];\n");
        for (var state = 0; state < chain.Count; state++)
        {
            var label = string.Join("\\n", StateDrawing.Clauses(chain[state]));
            var style = state == 0 ? ",filled" : chain.ConflictingPairs(state) > 0 ? ",dashed" : "";
            dot.Append(InvariantCulture, $"  s{state} [label=\"{label}\", style=\"rounded{style}\"];\n");
        }

        for (var state = 0; state < chain.Count; state++)
        {
            foreach (var (from, kind, ways) in Transitions(chain, state))
            {
                var chance = kind == EventKind.Update
                    ? Fraction(ways, 'λ', chain.Replicas)
                    : Fraction(ways, 'μ', Moves.Pairs(chain.Replicas));
                var style = kind == EventKind.Conflict ? ", style=dashed" : "";
                dot.Append(InvariantCulture, $"  s{from} -> s{state} [label=\"{chance}\"{style}];\n");
            }
        }

        return dot.Append("}\n").ToString();
    }

    // The chain omits loops, but one that reports a conflict belongs in the picture.
    private static IEnumerable<(int From, EventKind Kind, int Ways)> Transitions(Chain chain, int state)
    {
        var moves = new List<Move>();
        Moves.Syncs(chain[state], moves);
        var loops = moves.Where(move => move.Kind == EventKind.Conflict && move.Target == CanonicalForm.Of(chain[state]));
        return chain.Entries(state).ToArray()
            .Concat(loops.Select(loop => new Edge(state, loop.Kind, loop.Ways)))
            .GroupBy(edge => (edge.State, edge.Kind), (key, edges) => (key.State, key.Kind, edges.Sum(edge => edge.Ways)));
    }

    private static string Fraction(int ways, char symbol, int outOf)
    {
        var common = (int)System.Numerics.BigInteger.GreatestCommonDivisor(ways, outOf);
        var above = ways / common;
        var below = outOf / common;
        return $"{(above > 1 ? above : "")}{symbol}{(below > 1 ? $"/{below}" : "")}";
    }
}
