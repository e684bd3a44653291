using ActorReplicas.Emulator.Scenarios;
using ActorReplicas.Hocon;
using ActorReplicas.Stepping;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Bayou.Settings;

/// <summary>What one generated write's data are drawn from.</summary>
/// <param name="Random">The stream for the draws.</param>
/// <param name="Serial">A number that no other generated write has.</param>
/// <param name="Items">The workload's count of items, or null if each write has a new one.</param>
internal readonly record struct Draw(SeededRandom Random, long Serial, int? Items = null);

/// <summary>A template's <c>data</c>: JSON in which some objects stand for a random value.</summary>
internal static class RandomData
{
    private const long Largest = 1L << 53;

    public static Func<Draw, JToken> Read(Setting setting)
    {
        if (setting.IsList)
        {
            var items = setting.Items().Select(Read).ToList();
            return draw => new JArray(items.Select(item => item(draw)));
        }

        if (setting.Value is not HoconObject fields)
        {
            // Runs on several threads share the constant, and a token remembers its parent.
            var constant = setting.Json();
            return _ => constant.DeepClone();
        }

        var section = setting.Section();
        return fields switch
        {
            _ when fields["min"] is not null || fields["max"] is not null => ReadRange(section),
            _ when fields["pick"] is not null => ReadPick(section["pick"]),
            _ when fields["serial"] is not null && section["serial"].Text() is var prefix => draw => $"{prefix}{draw.Serial}",
            _ when fields["item"] is not null && section["item"].Text() is var prefix =>
                draw => $"{prefix}{(draw.Items is { } count ? draw.Random.Below(count) + 1 : draw.Serial)}",
            _ => ReadFields(section, section.Keys),
        };
    }

    public static Func<Draw, JObject> ReadFields(Section section, IEnumerable<string> names)
    {
        var fields = names.Select(name => (Name: name, Value: Read(section[name]))).ToList();
        return draw => new JObject(fields.Select(field => new JProperty(field.Name, field.Value(draw))));
    }

    private static Func<Draw, JToken> ReadRange(Section range)
    {
        var min = range["min"].Long(-Largest, Largest);
        var (max, step) = (range["max"].Long(min, Largest), range["step"].IfSet(size => size.Long(1, Largest)) ?? 1);
        return draw => min + (draw.Random.Below(((max - min) / step) + 1) * step);
    }

    private static Func<Draw, JToken> ReadPick(Setting list)
    {
        var choices = list.Items().Select(Read).ToList();
        if (choices.Count > 0)
            return draw => draw.Random.Pick(choices)(draw);
        if (list.IsList)
            list.Problem("has nothing to pick from");
        return _ => 0;
    }
}
