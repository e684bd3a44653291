using ActorReplicas.Hocon.Parsing;

namespace ActorReplicas.Hocon.Resolving;

/// <summary>An object whose fields are resolved one by one when they are needed, so that they can refer to each other.</summary>
internal sealed class OpenObject(Slot owner, Prefix<Node> layers) : Node(layers.Items[^1].Position)
{
    private OrderedDictionary<string, Slot>? _fields;

    public Slot Owner { get; } = owner;

    /// <summary>The objects to merge, earliest first.</summary>
    public Prefix<Node> Layers { get; } = layers;

    public bool IsClosing { get; set; }

    public HoconObject? Closed { get; set; }

    public OrderedDictionary<string, Slot> Fields(Budget budget)
    {
        if (_fields is not null)
            return _fields;
        using var waiting = budget.Wait(Position);
        budget.Spend(Budget.Object, Position);
        var merged = new OrderedDictionary<string, Slot>();
        foreach (var layer in Layers.Items)
        {
            budget.Spend(Budget.Item, Position);
            var fields = layer is OpenObject lender
                ? lender.Fields(budget).Select(f => new FieldSyntax(f.Key, f.Value.KeyPosition, f.Value))
                : ObjectSyntax.FieldsOf(layer);
            foreach (var (key, keyPosition, value) in fields)
            {
                var isNew = !merged.TryGetValue(key, out var slot);
                budget.Spend((isNew ? Budget.Field : Budget.Item) + key.Length, Position);
                slot ??= merged[key] = new Slot(Owner, key, keyPosition);
                slot.KeyPosition = keyPosition;
                slot.Definitions.Add(value);
            }
        }
        return _fields = merged;
    }
}

/// <summary>An array of resolved items that a later definition may extend.</summary>
internal sealed class OpenArray(SourcePosition position, Prefix<HoconValue> items) : Node(position)
{
    private HoconArray? _closed;

    public Prefix<HoconValue> Items { get; } = items;

    public HoconArray Close(Budget budget)
    {
        if (_closed is null)
            budget.Spend((long)Budget.Item * Items.Items.Length, Position);
        return _closed ??= new(Position, Items.Items.ToArray());
    }
}
