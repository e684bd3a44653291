using System.Numerics;
using ActorReplicas.Model.States;

namespace ActorReplicas.Model.Analysis;

/// <summary>
/// Writes a state as its versions, newest first, each followed by the versions directly below it: <c>a=b &gt; c, d; e &gt; d</c>.
/// Replicas that no chain of signs relates are in conflict.
/// </summary>
internal sealed class StateDrawing
{
    private readonly State _state;
    private readonly int[] _versions;
    private readonly Dictionary<int, string> _names = [];
    private readonly HashSet<int> _drawn = [];
    private int _letters;

    private StateDrawing(State state)
    {
        _state = state;
        _versions = [.. Enumerable.Range(0, state.Replicas)
            .Where(a => (state.FirstHolders() & (1 << a)) != 0)
            .OrderByDescending(a => BitOperations.PopCount(state.Rows[a]))
            .ThenByDescending(HolderCount)];
    }

    public static string Of(State state) => string.Join("; ", Clauses(state));

    public static IEnumerable<string> Clauses(State state)
    {
        var drawing = new StateDrawing(state);
        foreach (var version in drawing._versions)
        {
            var mentioned = drawing._names.ContainsKey(version);
            if (!drawing._drawn.Contains(version) && (!mentioned || drawing.DirectlyBelow(version).Length > 0))
                yield return drawing.Clause(version);
        }
    }

    private string Clause(int version)
    {
        var name = Name(version);
        return (_drawn.Add(version) ? DirectlyBelow(version) : []) switch
        {
            [] => name,
            [var only] => $"{name} > {Clause(only)}",
            var several => $"{name} > {string.Join(", ", several.Select(Name))}",
        };
    }

    private int[] DirectlyBelow(int version)
    {
        var below = Array.FindAll(_versions, other => other != version && _state.Covers(version, other));
        return Array.FindAll(below, lower => !below.Any(between => between != lower && _state.Covers(between, lower)));
    }

    // Letters are handed out in reading order.
    private string Name(int version)
    {
        if (!_names.TryGetValue(version, out var name))
        {
            var letters = Enumerable.Range('a' + _letters, HolderCount(version)).Select(letter => (char)letter);
            _names[version] = name = string.Join('=', letters);
            _letters += HolderCount(version);
        }

        return name;
    }

    private int HolderCount(int version) => BitOperations.PopCount((uint)_state.Holders(version));
}
