using ActorReplicas.Hocon;

namespace ActorReplicas.Scenarios;

/// <summary>All that the readers were heard to want of one setting, and of the settings inside it.</summary>
internal sealed class SettingShape
{
    public List<Demand> Demands { get; } = [];

    public HoconValue? Default { get; set; }

    public OrderedDictionary<string, SettingShape> Keys { get; } = [];

    /// <summary>Of a list.</summary>
    public SettingShape? Item { get; set; }

    /// <summary>Of an object whose keys the user chooses: the value under any of them.</summary>
    public SettingShape? Named { get; set; }

    /// <summary>The key, such as a step's <c>do</c>, whose value decides which other keys there are.</summary>
    public string? Tag { get; set; }

    /// <summary>The other keys, for each value of <see cref="Tag"/>.</summary>
    public OrderedDictionary<string, SettingShape> Variants { get; } = [];

    /// <summary>Whether it takes the path of a script where it takes no other text.</summary>
    public bool TakesScriptFile { get; set; }

    public IEnumerable<string> Words => Demands.OfType<Demand.Word>().Select(word => word.Spelling);

    /// <summary>Whether it is only numbers and free text, at any depth. Another protocol would show nothing new of it.</summary>
    public bool IsPlain => Demands.Exists(demand => demand is Demand.Text or Demand.Number or Demand.Quantity or Demand.Flag)
        && (Wants<Demand.Flag>() || !Words.Any()) && Item is null && Keys.Values.All(inner => inner.IsPlain);

    public bool Wants<T>()
        where T : Demand => Demands.Exists(demand => demand is T);

    public static SettingShape In(OrderedDictionary<string, SettingShape> shapes, string name) =>
        shapes.TryGetValue(name, out var shape) ? shape : shapes[name] = new SettingShape();
}
