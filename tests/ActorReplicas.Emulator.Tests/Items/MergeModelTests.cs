using ActorReplicas.Emulator.Settings;
using ActorReplicas.Protocols;
using ActorReplicas.Stepping;
using CsCheck;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Tests.Items;

/// <summary>
/// Holds bases and the check of edits to a model that forgets nothing: each document here carries its own whole history.
/// </summary>
public sealed class MergeModelTests
{
    private const string Stormy = """
        replicas = 4, network.latency.max = 3 min, conflicts { resolution = model, identical = resolve }
        workload { kind = timed, duration = 1h, updates-per-hour = 5, syncs-per-hour = 6, items = 1 }
        faults { message-loss = 10%, duplication = 5%, reordering = 10%, crashes = 10%, restores = 10% }
        """;

    [Theory]
    [InlineData("winfs")]
    [InlineData("version-vector")]
    public void Bases_are_the_latest_common_ancestors_across_losses_crashes_restores_and_runs(string protocol)
    {
        var counts = new List<int>();
        Gen.Long[1, 99_999].Check(12, seed =>
        {
            var merges = 0;
            var resolver = new Model(conflict =>
            {
                var pasts = conflict.Siblings.Select(sibling => (JObject)sibling.Content.Value["pasts"]).ToList();
                var all = new JObject(pasts.SelectMany(past => past.Properties()).DistinctBy(version => version.Name));
                var common = all.Properties().Where(version => pasts.TrueForAll(past => past.ContainsKey(version.Name))).ToList();
                var latest = common.Select(version => version.Name)
                    .Except(common.SelectMany(version => version.Value.Values<string>()));
                Assert.Equal(latest.Order(), conflict.Bases.Select(value => (string)value["name"]).Order());
                Assert.Equal((string)conflict.Bases.LastOrDefault()?["name"] ?? "initial", (string)conflict.Base["name"]);
                counts.Add(conflict.Bases.Count);

                var name = $"merge {++merges}";
                all[name] = new JArray(all.Properties().Select(version => version.Name).ToList());
                return new JObject { ["name"] = name, ["pasts"] = all };
            });
            var text = $$"""
                {{Stormy}}
                protocol = {{protocol}}, conflicts.promises = []
                documents.initial { name = initial, pasts {} }
                documents.edits.any = "doc.name = 'edit ' + n; doc.pasts[doc.name] = Object.keys(doc.pasts)"
                """;

            var tape = new Tape();
            Assert.Empty(Emulate.Once(text, seed, new() { Store = tape }, new UserCode(resolver)).Violations);
            Assert.Empty(
                Emulate.Once(text, seed + 1, new() { Store = tape.CutAfter(tape.Count / 2) }, new UserCode(resolver)).Violations);
        });
        Assert.Equal([0, 1, 2], counts.Distinct().Order().Take(3));
    }

    [Fact]
    public void Keeps_edits_fails_exactly_when_a_result_differs_from_latest_edits_that_agree()
    {
        var text = Stormy + """"

            conflicts.promises = [keeps-edits]
            documents.initial { fields {}, list = [], log = [] }
            documents.edits.any = """
              const part = pick(['a', 'b', 'x', 'y']), isField = part < 'c';
              const value = isField ? pick([null, 1, 2]) : pick([null, 1]);
              if (value === (isField ? doc.fields[part] ?? null : doc.list.includes(part) ? 1 : null)) return;
              if (isField) doc.fields[part] = value ?? undefined;
              else doc.list = value ? [...doc.list, part] : doc.list.filter(other => other != part);
              doc.log.push({ id: n, part, value, seen: doc.log.map(edit => edit.id) });"""
            """";
        var verdicts = new List<bool>();
        Gen.Select(Gen.Long[1, 99_999], Seeded.OneOf(0, 0.04)).Check(60, draw =>
        {
            var (seed, carelessness) = draw;
            var random = new SeededRandom(seed, "resolver");
            var lostAnEdit = false;
            var resolver = new Model(conflict =>
            {
                var log = conflict.Siblings.SelectMany(sibling => sibling.Content.Value["log"])
                    .DistinctBy(edit => (int)edit["id"]).ToList();
                var merged = new JObject { ["fields"] = new JObject(), ["list"] = new JArray(), ["log"] = new JArray(log) };
                foreach (var edits in log.GroupBy(edit => (string)edit["part"]))
                {
                    var superseded = edits.SelectMany(edit => edit["seen"].Values<int>()).ToHashSet();
                    var wanted = edits.Where(edit => !superseded.Contains((int)edit["id"])).Select(edit => (int?)edit["value"])
                        .Distinct().ToList();
                    var value = wanted.Count == 1 && !random.Chance(carelessness) ? wanted[0] : random.Pick<int?>([null, 1]);
                    lostAnEdit |= wanted.Count == 1 && value != wanted[0];
                    if (value is not null && edits.Key is "a" or "b")
                        merged["fields"][edits.Key] = value;
                    else if (value is not null)
                        ((JArray)merged["list"]).Add(edits.Key);
                }

                return merged;
            });

            var checks = Emulate.Once(text, seed, userCode: new UserCode(resolver)).Checks();

            Assert.Equal(lostAnEdit ? ["keeps-edits"] : [], checks);
            verdicts.Add(lostAnEdit);
        });
        Assert.InRange(verdicts.Count(lost => lost), 5, 55);
    }

    private sealed class Model(Func<Conflict, JObject> merge) : IThreeWayResolver
    {
        public string Name => "model";

        public Content Resolve(Conflict conflict) => Content.Of(merge(conflict));
    }
}
