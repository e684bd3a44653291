using System.Text.Json;
using System.Text.Json.Nodes;

namespace ActorReplicas.Hocon.Tests;

public class FuzzTests
{
    private static readonly string[] Fragments =
    [
        "a", "b", "a = ", "b.a : ", "a += ", "{", "}", "[", "]", ",", "\n", " ", ".", "\"", "\"\"\"",
        "\\", "\\u", "\\ud800", "\ud800",
        "${", "${a}", "${?b}", "#", "//", "007", "-", "1.", "e+9", "null", "\0", "include ", "required(", ")", "\"other\"",
    ];

    private static readonly string[] Paths = ["a", "b", "c", "a.a", "a.b", "b.a", "a.0"];

    [Fact]
    public void Any_text_gives_json_or_a_placed_error() => Fuzz(random =>
    {
        var input = new MemoryInput { ["other.properties"] = Soup(random), ["other.conf"] = "b = ${?a}" };
        return input.Parse(random.Next(4) == 0 ? "include \"other\"" : "a = " + Soup(random));
    });

    [Fact]
    public void Any_tangle_of_substitutions_gives_json_or_a_placed_error() =>
        Fuzz(random => new MemoryInput().Parse(Fields(random, 2)));

    [Fact]
    public void An_overriding_document_acts_as_if_its_text_followed()
    {
        var (random, input) = (new Random(2), new MemoryInput());
        for (var i = 0; i < 2_000; i++)
        {
            var (first, second) = (Fields(random, 1), Fields(random, 1));
            var layered = input.Parse(first).OverriddenBy(input.Parse(second));
            Assert.Equal(Outcome(input.Parse($"{first}\n{second}")), Outcome(layered));
        }

        static string Outcome(HoconDocument document) =>
            Record.Exception(document.Resolve) is InputException ? "refused" : document.Resolve().ToJson(false);
    }

    [Fact]
    public void Settings_and_appends_act_like_assignments_made_in_order()
    {
        var random = new Random(3);
        for (var i = 0; i < 2_000; i++)
        {
            var (model, text) = (new JsonObject(), "");
            for (var step = 0; step < 8; step++)
            {
                var path = Paths[random.Next(Paths.Length)];
                var (parent, keys) = (model, path.Split('.'));
                if (keys.Length == 2)
                    parent = (JsonObject)(model[keys[0]] as JsonObject ?? (model[keys[0]] = new JsonObject()));
                var appends = parent[keys[^1]] is null or JsonArray && random.Next(3) > 0;
                if (appends)
                    (parent[keys[^1]] ??= new JsonArray()).AsArray().Add(step);
                else
                    parent[keys[^1]] = step;
                text += $"{path} {(appends ? "+=" : "=")} {step}\n";
            }
            Assert.Equal(model.ToJsonString(), new MemoryInput().Parse(text).Resolve().ToJson(false));
        }
    }

    private static void Fuzz(Func<Random, HoconDocument> parse)
    {
        const int Documents = 5_000;
        var random = new Random(1);
        var refused = 0;
        for (var i = 0; i < Documents; i++)
        {
            string json;
            try
            {
                json = parse(random).Resolve().ToJson(indented: i % 2 == 0);
            }
            catch (InputException e)
            {
                Assert.True(e.Errors is [{ Position: { File: not null, Line: > 0, Column: > 0 } }], e.Message);
                refused++;
                continue;
            }
            JsonDocument.Parse(json).Dispose();
            Assert.Equal(json, new MemoryInput().Parse(json).Resolve().ToJson(indented: i % 2 == 0));
        }
        Assert.InRange(refused, Documents / 20, Documents - Documents / 20);
    }

    private static string Soup(Random random) => string.Concat(random.GetItems(Fragments, random.Next(1, 8)));

    private static string Fields(Random random, int depth) => string.Join('\n', random.GetItems(Paths, random.Next(5))
        .Select(path => $"{path} {(random.Next(8) == 0 ? "+=" : "=")} {Value(random, depth)}"));

    private static string Value(Random random, int depth) => random.Next(depth > 0 ? 7 : 4) switch
    {
        0 => "1",
        1 => $"${{{Paths[random.Next(3)]}}}",
        2 or 3 => $"${{?{Paths[random.Next(Paths.Length)]}}}",
        4 => $"[{Value(random, depth - 1)}]",
        5 => $"{{{Fields(random, depth - 1)}}}",
        _ => $"{Value(random, depth - 1)} {Value(random, depth)}",
    };
}
