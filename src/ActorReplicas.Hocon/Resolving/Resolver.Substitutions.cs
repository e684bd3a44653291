using ActorReplicas.Hocon.Parsing;

namespace ActorReplicas.Hocon.Resolving;

internal sealed partial class Resolver
{
    private readonly List<(Substitution Substitution, Slot Slot)> _pending = [];

    private Node? Substitute(Substitution substitution, Slot slot)
    {
        if (substitution.Path.Length == 0)
            return Open(slot);

        _pending.Add((substitution, slot));
        Slot? unfinished = null;
        var value = substitution.IncludedAt.Length > 0
            ? Find([.. substitution.IncludedAt, .. substitution.Path], slot, ref unfinished)
            : null;
        value ??= Find(substitution.Path, slot, ref unfinished);
        if (value is null && source.Variable(substitution.Name) is { } variable)
        {
            _budget.Spend((long)Budget.Character * variable.Length, substitution.Position);
            value = new HoconScalar(substitution.Position, HoconKind.String, variable);
        }
        if (value is null && !substitution.Optional)
            throw unfinished is null ? Undefined(substitution) : Cycle(unfinished);
        _pending.RemoveAt(_pending.Count - 1);
        return value;
    }

    /// <summary>Follows a path, and notes any field on it that is still being evaluated and so looks back.</summary>
    private Node? Find(string[] path, Slot from, ref Slot? unfinished)
    {
        // A field that names itself means its own earlier definitions, even inside an object that was since overridden.
        var slot = from.IsOn(path) ? from : _root;
        for (var depth = slot.Depth!.Value; ; depth++)
        {
            _budget.Spend(Budget.Item + (depth < path.Length ? path[depth].Length : 0), from.KeyPosition);
            if (slot.LookBack is not null && slot != _root)
                unfinished = slot;
            var value = Open(slot);
            if (depth == path.Length)
                return value;
            if (value is not OpenObject open || !open.Fields(_budget).TryGetValue(path[depth], out slot))
                return null;
        }
    }

    private static InputException Undefined(Substitution substitution) => new(substitution.Position,
        $"the substitution {Spell(substitution)} names no key and no environment variable",
        "Give the whole path from the top of the document, or write ${?...} if it may be missing.");

    private InputException Cycle(Slot unfinished)
    {
        const int MostShown = 8;
        var first = _pending.FindLastIndex(pending => pending.Slot == unfinished);
        var links = _pending[(first < 0 ? _pending.Count - 1 : first)..].ConvertAll(pending => Spell(pending.Substitution));
        var cycle = links.Count == 1
            ? $"{links[0]} refers to itself"
            : string.Join(" -> ", links.Count <= MostShown ? [.. links, links[0]] : [.. links[..MostShown], "..."]);
        return new(_pending[^1].Substitution.Position, $"substitutions form a cycle: {cycle}",
            "Set a value that needs no substitution first.");
    }

    private static string Spell(Substitution substitution) => $"${{{InputError.Quote(substitution.Name)[1..^1]}}}";
}
