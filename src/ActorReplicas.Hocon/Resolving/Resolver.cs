using System.Runtime.InteropServices;
using ActorReplicas.Hocon.Parsing;

namespace ActorReplicas.Hocon.Resolving;

/// <summary>
/// Resolves one document lazily. To <em>open</em> a field is to find out what it is: a scalar, an array, an object whose
/// fields are still untouched, or null for undefined. To <em>close</em> it is to resolve all that it holds.
/// This part merges a field's definitions; the others follow substitutions and join concatenations.
/// </summary>
internal sealed partial class Resolver(Node[] roots, IInputSource source)
{
    private readonly Slot _root = Slot.Root(roots);
    private readonly Budget _budget = new();

    public HoconValue Resolve() => Close(_root)!;

    private HoconValue? Close(Slot slot)
    {
        var last = slot.Definitions[^1];
        if (last is HoconScalar or HoconArray || slot.Definitions is [HoconObject])
            return (HoconValue)last;
        var value = slot.LookBack is null ? Open(slot) : throw ContainsItself(last);
        if (value is OpenObject { IsClosing: true })
            return last is Substitution { Optional: true } ? null : throw ContainsItself(last);
        return value is null ? null : CloseValue(value);
    }

    private HoconValue CloseValue(Node value) => value switch
    {
        OpenArray array => array.Close(_budget),
        OpenObject { Layers.Items: [HoconObject only] } => only,
        OpenObject open => open.Closed ??= CloseObject(open),
        _ => (HoconValue)value,
    };

    private HoconObject CloseObject(OpenObject open)
    {
        using var waiting = _budget.Wait(open.Position);
        open.IsClosing = true;
        var slots = open.Fields(_budget);
        var fields = new List<HoconField>(slots.Count);
        foreach (var (key, slot) in slots)
        {
            if (Close(slot) is { } value)
                fields.Add(new(key, slot.KeyPosition, value));
        }
        open.IsClosing = false;
        return new(open.Position, fields);
    }

    private Node? Open(Slot slot) => Open(slot, slot.LookBack ?? slot.Definitions.Count);

    /// <summary>The value of a field's first <paramref name="count"/> definitions.</summary>
    private Node? Open(Slot slot, int count)
    {
        if (count == 0)
            return null;
        if (!slot.TryRecall(count, out var value))
        {
            using var waiting = _budget.Wait(slot.Definitions[count - 1].Position);
            slot.Remember(count, value = Merge(slot, count));
        }
        return value;
    }

    // From the latest definition down, since whatever a non-object hides must never be evaluated.
    private Node? Merge(Slot slot, int count)
    {
        var earlier = default(Prefix<Node>);
        var later = new List<Node>();
        for (var i = count - 1; i >= 0; i--)
        {
            var definition = slot.Definitions[i];
            _budget.Spend(Budget.Item, definition.Position);
            if (later.Count > 0 && definition is ArraySyntax)
                break;
            var value = EvaluateDefinition(slot, i);
            if (value is OpenObject own && own.Owner == slot && slot.IsNamedBy(PiecesOf(definition)[0]))
            {
                earlier = own.Layers; // a = ${a} { ... } already holds everything below it.
                break;
            }
            if (value is OpenObject joined && definition is Concatenation)
                later.AddRange(joined.Layers.Items.ToArray().Reverse());
            else if (IsObject(value))
                later.Add(value!);
            else if (value is not null && later.Count == 0)
                return value;
            else if (value is not null)
                break;
        }

        if (earlier.Items.IsEmpty && later is [] or [OpenObject])
            return later.FirstOrDefault();
        later.Reverse();
        return new OpenObject(slot, earlier.Append(CollectionsMarshal.AsSpan(later), _budget, slot.KeyPosition));
    }

    private Node? EvaluateDefinition(Slot slot, int index)
    {
        var definition = slot.Definitions[index];
        var outer = slot.LookBack;
        if (RefersBack(slot, index))
            OpenEarlierFirst(slot, index);

        // Only substitutions and concatenations may look back: a = [${a}] is a cycle whatever came before it.
        slot.LookBack = definition is ArraySyntax ? 0 : index;
        var value = Evaluate(definition, slot);
        slot.LookBack = outer;
        return value;
    }

    // Each of a run of self-references needs the one before. Taken from the bottom up, the run needs no stack.
    private void OpenEarlierFirst(Slot slot, int index)
    {
        var run = new Stack<int>();
        for (var i = index; i >= 0; i--)
        {
            if (RefersBack(slot, i) && !slot.TryRecall(i, out _))
                run.Push(i);
            else if (!IsObject(slot.Definitions[i]))
                break;
        }
        while (run.TryPop(out var count))
            Open(slot, count);
    }

    private Node? Evaluate(Node node, Slot slot) => node switch
    {
        Substitution substitution => Substitute(substitution, slot),
        Concatenation concatenation => Concatenate(concatenation, slot),
        ArraySyntax array => CloseItems(array),
        Slot lender => Open(lender) ?? (lender.LookBack is null ? null : throw ContainsItself(lender.Definitions[^1])),
        _ => node,
    };

    private HoconArray CloseItems(ArraySyntax array)
    {
        _budget.Spend((long)Budget.Item * array.Items.Length, array.Position);
        var items = new List<HoconValue>(array.Items.Length);
        foreach (var item in array.Items)
        {
            if ((item as HoconValue ?? Close(Slot.Item(item))) is { } value)
                items.Add(value);
        }
        return new(array.Position, items);
    }

    private static bool RefersBack(Slot slot, int index) =>
        slot.Definitions[index] is Concatenation or Substitution && PiecesOf(slot.Definitions[index]).Any(slot.IsNamedBy);

    private static Node[] PiecesOf(Node definition) => definition is Concatenation joined ? joined.Pieces : [definition];

    private static bool IsObject(Node? value) => value is HoconObject or ObjectSyntax or OpenObject;

    private static InputException ContainsItself(Node definition) => new(definition.Position,
        "substitutions form a cycle: this value would contain itself", "Refer to one field, not to the object around it.");
}
