using ActorReplicas.Bayou;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Kinds.Bayou.Applications;
using ActorReplicas.Kinds.Bayou.Settings;
using ActorReplicas.Stepping;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Bayou;

/// <summary>Makes up writes from a scenario's templates: for workloads, and as steps for stress scripts.</summary>
internal static class Generators
{
    // Guarantees are kept by write sets, so what a generated read asks makes no difference to them.
    private const string AnyQuery = "SELECT 1";
    private const string InventedClient = "roamer";

    // Invented scripts mostly keep to the first few replicas.
    private const int MostHeirs = 4;

    public static bool CanGenerate(BayouSettings settings) => settings.Templates.Any(template => template.Weight > 0);

    /// <summary>Whether generated writes go by the workload's items.</summary>
    public static bool DrawsItems(BayouSettings settings) =>
        settings.Templates.Any(template => template is { Weight: > 0, Data.HasItem: true });

    /// <summary>Where there are clients, one of them roams to the replica, reads, and then writes.</summary>
    public static Func<UpdateOrder, Task> Updates(Driver driver, BayouSettings settings)
    {
        var run = driver.Run;
        var sessions = driver.Memory<ClientSessions>();
        var clients = settings.Clients.Generating;
        var writes = run.Random("writes");
        var roaming = run.Random("clients");
        var updates = driver.Scenario.Workload!.Updates;
        var mustWarn = !DrawsItems(settings);
        return async order =>
        {
            var replica = order.Replica;
            var template = WriteTemplate.Pick(settings.Templates, writes);
            var data = template.Data.From(new(writes, sessions.NextSerial(run), updates.Items, order.Key));
            var write = template.Fill(data) with { Size = updates.ItemSize };
            if (order.Key is not null && mustWarn)
            {
                mustWarn = false;
                await driver.Note(
                    "The workload's choice of items had no effect, because no template has data such as { item = row- }.");
            }

            var client = clients.Count > 0 ? roaming.Pick(clients) : null;
            if (client is not null)
                await sessions.Ask(driver, replica, client, session => new Read(new(AnyQuery), View.Full, session));
            await sessions.Ask(driver, replica, client, session => new Submit(write, session));
        };
    }

    public static Func<string, JObject> Steps(JObject scenario, BayouSettings settings, Roster roster, SeededRandom random)
    {
        var handOver = HandOvers(roster, new((long?)scenario["seed"] ?? 1, "hand-overs"));
        var truncations = random.Pick([0, 0.1, 0.3]);
        var reads = random.Pick([0, 0.2]);
        var items = random.Between(1, 3);
        var serial = 0;
        List<string> clients = [.. settings.Clients.Generating.Select(client => client.Name)];
        if (reads > 0 && clients.Count == 0 && settings.Keyring is null)
        {
            Section(scenario)["clients"] = new JObject { [InventedClient] = new JObject { ["guarantees"] = "all" } };
            clients.Add(InventedClient);
        }

        if (settings.Templates.Count == 0)
            Section(scenario)["application"] = Application.Fallback;
        return replica =>
        {
            if (handOver(replica) is { } handing)
                return handing;
            if (random.Chance(truncations))
                return new() { ["do"] = "truncate", ["replica"] = replica };
            var step = new JObject { ["do"] = "write", ["replica"] = replica };
            if (clients.Count > 0 && (settings.Keyring is not null || random.Chance(0.5)))
                step["client"] = random.Pick(clients);
            if (step.ContainsKey("client") && random.Chance(reads))
                (step["do"], step["query"]) = ("read", AnyQuery);
            else
                (step["template"], step["data"]) = Invent(settings, new(random, ++serial, items));
            return step;
        };
    }

    // They have a stream of their own, so that a script without them is the one that the other streams alone give.
    private static Func<string, JObject?> HandOvers(Roster roster, SeededRandom random)
    {
        var share = random.Pick([0, 0, 0, 0.1, 0.25]);
        return replica =>
        {
            if (!random.Chance(share))
                return null;
            var step = new JObject { ["do"] = "hand-over", ["to"] = roster[random.Below(Math.Min(roster.Count, MostHeirs))] };
            if (random.Chance(0.3))
                step["replica"] = replica;
            return step;
        };
    }

    private static (string Template, JObject Data) Invent(BayouSettings settings, Draw draw)
    {
        if (settings.Templates.Count == 0)
            return ("mix", new() { ["key"] = "item-1", ["n"] = draw.Serial });
        var template =
            CanGenerate(settings) ? WriteTemplate.Pick(settings.Templates, draw.Random) : draw.Random.Pick(settings.Templates);
        return (template.Name, template.Data.From(draw));
    }

    private static JObject Section(JObject scenario) =>
        scenario["bayou"] as JObject ?? (JObject)(scenario["bayou"] = new JObject());
}
