using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;
using ActorReplicas.Stepping;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Bayou.Settings;

/// <summary>What one generated write's data are drawn from.</summary>
/// <param name="Random">The stream for the draws.</param>
/// <param name="Serial">A number that no other generated write has.</param>
/// <param name="Items">The workload's count of items, or null if each write has a new one.</param>
internal readonly record struct Draw(SeededRandom Random, long Serial, int? Items = null);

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

    public abstract JToken From(Draw draw);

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
        public override JObject From(Draw draw) => new(All.Select(field => new JProperty(field.Name, field.Value.From(draw))));
    }

    private sealed record Constant(string Json) : RandomData
    {
        public override JToken From(Draw draw) => JsonValues.Parse(Json);
    }

    private sealed record Sequence(IReadOnlyList<RandomData> Items) : RandomData
    {
        public override JToken From(Draw draw) => new JArray(Items.Select(item => item.From(draw)));
    }

    private sealed record Range(long Min, long Max, long Step) : RandomData
    {
        public override JToken From(Draw draw) => Min + (draw.Random.Below(((Max - Min) / Step) + 1) * Step);
    }

    private sealed record Pick(IReadOnlyList<RandomData> Choices) : RandomData
    {
        public override JToken From(Draw draw) => draw.Random.Pick(Choices).From(draw);
    }

    private sealed record Numbered(string Prefix, bool IsItem) : RandomData
    {
        public override JToken From(Draw draw) =>
            $"{Prefix}{(IsItem && draw.Items is { } count ? draw.Random.Below(count) + 1 : draw.Serial)}";
    }
}
