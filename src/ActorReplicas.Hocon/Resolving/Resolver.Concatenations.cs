using System.Globalization;
using ActorReplicas.Hocon.Parsing;

namespace ActorReplicas.Hocon.Resolving;

internal sealed partial class Resolver
{
    private Node? Concatenate(Concatenation concatenation, Slot slot)
    {
        _budget.Spend((long)Budget.Item * concatenation.Pieces.Length, concatenation.Position);
        var pieces = new List<(Node Written, Node Value)>();
        foreach (var piece in concatenation.Pieces)
        {
            if (Evaluate(piece, slot) is { } value)
                pieces.Add((piece, value));
        }
        if (pieces.TrueForAll(piece => piece.Value is HoconScalar or Gap))
            return pieces.Count == 0 ? null : JoinText(pieces.ConvertAll(piece => piece.Value), concatenation.Position);

        pieces.RemoveAll(piece => piece.Value is Gap);
        if (pieces.TrueForAll(piece => IsObject(piece.Value)))
            return JoinObjects(pieces, concatenation, slot);
        if (pieces.Exists(piece => piece.Value is HoconArray or OpenArray))
            return JoinArrays(pieces, concatenation, slot);
        throw Mismatch(pieces.Find(piece => piece.Value is HoconScalar), "an object");
    }

    private HoconScalar JoinText(List<Node> pieces, SourcePosition position)
    {
        var texts = pieces.ConvertAll(piece => piece is Gap gap ? gap.Text : ((HoconScalar)piece).Text);
        var length = texts.Sum(text => (long)text.Length);
        new Extent(0, 1, length).Checked(position);
        _budget.Spend(Budget.Character * length, position);
        return new(position, HoconKind.String, string.Concat(texts));
    }

    private OpenObject JoinObjects(List<(Node Written, Node Value)> pieces, Concatenation concatenation, Slot slot)
    {
        var layers = default(Prefix<Node>);
        foreach (var (written, value) in pieces)
        {
            layers = value is OpenObject own && own.Owner == slot && written == concatenation.Pieces[0] && slot.IsNamedBy(written)
                ? own.Layers
                : layers.Append([value], _budget, concatenation.Position);
        }
        return new(slot, layers);
    }

    private OpenArray JoinArrays(List<(Node Written, Node Value)> pieces, Concatenation concatenation, Slot slot)
    {
        var items = default(Prefix<HoconValue>);
        foreach (var piece in pieces)
        {
            items = piece.Value switch
            {
                OpenArray first when items.Items.IsEmpty => first.Items,
                OpenArray array => items.Append(array.Items.Items, _budget, concatenation.Position),
                HoconArray array => items.Append([.. array.Items], _budget, concatenation.Position),
                _ when NumberedItems(piece.Value, slot) is { } array => items.Append(array, _budget, concatenation.Position),
                _ => throw Mismatch(piece, "an array"),
            };
        }
        return new(concatenation.Position, items);
    }

    /// <summary>Next to an array, an object with keys 0, 1, ... is one too: that is how a .properties file writes it.</summary>
    private HoconValue[]? NumberedItems(Node value, Slot slot)
    {
        if (!IsObject(value))
            return null;
        var numbered = new SortedDictionary<int, HoconValue>();
        var open = value as OpenObject ?? new(slot, default(Prefix<Node>).Append([value], _budget, value.Position));
        foreach (var (key, field) in open.Fields(_budget))
        {
            _budget.Spend(Budget.Field, value.Position);
            if (int.TryParse(key, NumberStyles.None, CultureInfo.InvariantCulture, out var index) && Close(field) is { } item)
                numbered[index] = item;
        }
        return numbered.Count > 0 ? [.. numbered.Values] : null;
    }

    private static InputException Mismatch((Node Written, Node Value) piece, string other)
    {
        var what = piece.Value is HoconScalar scalar ? $"the value {InputError.Quote(scalar.Text)}" : "an object";
        return piece.Written is Substitution { Path: [] }
            ? new(piece.Written.Position, $"+= adds to an array, but this key holds {what}", "Use = to replace it.")
            : new(piece.Written.Position, $"{what} cannot be joined with {other}",
                "Put a comma or a new line between separate values, and double quotes around text that holds brackets.");
    }
}
