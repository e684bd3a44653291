using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;
using ActorReplicas.Stepping;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Bayou.Settings;

/// <summary>What one generated write's data are drawn from.</summary>
/// <param name="random">The stream for the draws.</param>
/// <param name="serial">A number that no other generated write has.</param>
/// <param name="items">The workload's count of items, or null if each write has a new one.</param>
/// <param name="chosen">The item that the workload has chosen for the write, if it has.</param>
internal sealed class Draw(SeededRandom random, long serial, int? items = null, string? chosen = null)
{
    private const string NumberedItem = "item-";

    private string? _chosen = chosen;

    public SeededRandom Random { get; } = random;

    public long Serial { get; } = serial;

    /// <summary>The first item is the chosen one. A further one, such as a transfer's payee, is drawn evenly.</summary>
    public string NextItem(string prefix)
    {
        if (_chosen is not { } key)
            return $"{prefix}{(items is { } count ? Random.Below(count) + 1 : Serial)}";
        _chosen = null;

        // The workload's item 7 is the template's, whatever each of them calls it.
        var number = key.StartsWith(NumberedItem, StringComparison.Ordinal) ? key[NumberedItem.Length..] : "";
        return number.Length > 0 && number.All(char.IsAsciiDigit) ? prefix + number : key;
    }
}

/// <summary>A template's <c>data</c>: JSON in which some objects stand for a random value.</summary>
internal abstract record RandomData
{
    private const long Largest = 1L << 53;

    public static RandomData Read(Setting setting)
    {
        if (setting.IsList)
            return new Sequence([.. setting.Items().Select(Read)]);
        if (setting.Value is not HoconObject fields)
            return new Constant(JsonValues.Compact(setting.Json()));

        var section = setting.Section();
        return fields switch
        {
            _ when fields["min"] is not null || fields["max"] is not null => ReadRange(section),
            _ when fields["pick"] is not null => ReadPick(section["pick"]),
            _ when fields["serial"] is not null => new Numbered(section["serial"].Text(), IsItem: false),
            _ when fields["item"] is not null => new Numbered(section["item"].Text(), IsItem: true),
            _ => ReadFields(section, section.Keys),
        };
    }

    public static Fields ReadFields(Section section, IEnumerable<string> names) =>
        new([.. names.Select(name => (name, Read(section[name])))]);

    /// <summary>Whether any part of it can be one of the workload's items.</summary>
    public virtual bool HasItem => false;

    public abstract JToken From(Draw draw);

    /// <summary>The first item in data of this shape.</summary>
    public virtual string? ItemIn(JToken? data) => null;

    private static Range ReadRange(Section range)
    {
        var min = range["min"].Long(-Largest, Largest);
        return new(min, range["max"].Long(min, Largest), range["step"].IfSet(size => size.Long(1, Largest)) ?? 1);
    }

    private static RandomData ReadPick(Setting list)
    {
        if (list.Items() is [_, ..] choices)
            return new Pick([.. choices.Select(Read)]);
        if (list.IsList)
            list.Problem("has nothing to pick from");
        return new Constant("0");
    }

    public sealed record Fields(IReadOnlyList<(string Name, RandomData Value)> All) : RandomData
    {
        public override bool HasItem => All.Any(named => named.Value.HasItem);

        public override JObject From(Draw draw) => new(All.Select(field => new JProperty(field.Name, field.Value.From(draw))));

        public override string? ItemIn(JToken? data) =>
            All.Select(field => field.Value.ItemIn((data as JObject)?[field.Name])).FirstOrDefault(item => item is not null);
    }

    private sealed record Constant(string Json) : RandomData
    {
        public override JToken From(Draw draw) => JsonValues.Parse(Json);
    }

    private sealed record Sequence(IReadOnlyList<RandomData> Items) : RandomData
    {
        public override bool HasItem => Items.Any(item => item.HasItem);

        public override JToken From(Draw draw) => new JArray(Items.Select(item => item.From(draw)));

        public override string? ItemIn(JToken? data) =>
            Items.Zip(data as JArray ?? [], (shape, value) => shape.ItemIn(value)).FirstOrDefault(item => item is not null);
    }

    private sealed record Range(long Min, long Max, long Step) : RandomData
    {
        public override JToken From(Draw draw) => Min + (draw.Random.Below(((Max - Min) / Step) + 1) * Step);
    }

    private sealed record Pick(IReadOnlyList<RandomData> Choices) : RandomData
    {
        public override bool HasItem => Choices.Any(choice => choice.HasItem);

        public override JToken From(Draw draw) => draw.Random.Pick(Choices).From(draw);

        public override string? ItemIn(JToken? data) =>
            Choices.Select(choice => choice.ItemIn(data)).FirstOrDefault(item => item is not null);
    }

    private sealed record Numbered(string Prefix, bool IsItem) : RandomData
    {
        public override bool HasItem => IsItem;

        public override JToken From(Draw draw) => IsItem ? draw.NextItem(Prefix) : $"{Prefix}{draw.Serial}";

        public override string? ItemIn(JToken? data) => IsItem && data is JValue value ? (string?)value : null;
    }
}
