using System.CommandLine;
using ActorReplicas.Cli.Options;
using ActorReplicas.Cli.Output;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Hocon;
using ActorReplicas.Scenarios;
using ActorReplicas.Storage.Sql;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Cli.Commands;

internal sealed class InspectCommand : Command
{
    private const int DefaultLimit = 20;

    private readonly Terminal _terminal;
    private readonly Argument<string> _store = new("STORE") { Description = "A SQLite file or a PostgreSQL connection string." };
    private readonly Option<string[]> _replicas =
        new("--replica") { HelpName = "NAME", Description = "Show this replica alone. Repeatable." };
    private readonly Option<string?> _query =
        new("--query") { HelpName = "SQL", Description = "Bayou: show what this returns at each replica." };
    private readonly Option<string?> _view =
        new("--view") { Description = "Bayou: whether tentative writes count. [default: full]" };
    private readonly Option<bool> _json = CommonOptions.Json();
    private readonly Option<long?> _limit = CommonOptions.Whole(
        "--limit", $"The most rows in each list. [default: {DefaultLimit}, and all with --json]", 0, int.MaxValue);

    public InspectCommand(Terminal terminal)
        : base("inspect", "Show what a store holds, without changing it.")
    {
        _terminal = terminal;
        Add(_store);
        foreach (var option in new Option[] { _replicas, _query, _view.AcceptOnlyFromAmong("full", "committed"), _limit, _json })
            Add(option);
        SetAction(Execute);
    }

    private static JObject ToJson(StoredReplica replica, int most) => new()
    {
        ["name"] = replica.Name,
        ["identity"] = replica.Identity,
        ["retired"] = replica.IsRetired,
        ["knowledge"] = replica.Knowledge,
        ["lists"] = new JObject(replica.Listings.Select(listing => new JProperty(listing.Name, new JObject
        {
            ["count"] = listing.Count,
            ["columns"] = new JArray(listing.Columns),
            ["rows"] = new JArray(listing.Rows.Take(most).Select(row => new JArray(row))),
        }))),
    };

    /// <summary>An item's value keeps its quotes, which tell <c>"1"</c> from <c>1</c>.</summary>
    private static string Cell(JToken? value, bool isItemValue) => value switch
    {
        null => isItemValue ? "deleted" : "",
        JValue { Value: string text } when !isItemValue => text,
        _ => value.ToString(Formatting.None),
    };

    private void Execute(ParseResult arguments)
    {
        try
        {
            var (header, rows) = SqlStore.Peek(arguments.GetRequiredValue(_store));
            var store = new StoreView(header, rows);
            var most = (int?)arguments.GetValue(_limit);
            if (arguments.GetValue(_json))
                PrintJson(store, Chosen(store, arguments), most ?? int.MaxValue);
            else
                PrintTables(store, Chosen(store, arguments), most ?? DefaultLimit);
        }
        catch (WrongStoreException refusal)
        {
            throw new UsageException(refusal.Message);
        }
    }

    private List<StoredReplica> Chosen(StoreView store, ParseResult arguments)
    {
        var roster = store.Header.Roster;
        var query = arguments.GetValue(_query);
        var view = arguments.GetValue(_view);
        if (!store.CanBeQueried && (query ?? view) is not null)
            throw new UsageException($"--query and --view are for Bayou, and the store is of protocol {store.Header.Protocol}.");
        return [.. (arguments.GetValue(_replicas) is { Length: > 0 } names ? names : roster.Names)
            .Select(name => roster.IndexOf(name)
                ?? throw new UsageException($"the store has no replica {Words.Quote(name)}. It has {Words.List(roster.Names)}."))
            .Select(replica => store.Read(replica, new ListingOptions(query, view)))];
    }

    private void PrintJson(StoreView store, List<StoredReplica> replicas, int most) => _terminal.Json(new JObject
    {
        ["format"] = 1,
        ["protocol"] = store.Header.Protocol,
        ["updates"] = store.Record.Updates,
        ["seconds"] = store.Record.Clock.TotalSeconds,
        ["replicas"] = new JArray(replicas.Select(replica => ToJson(replica, most))),
    });

    private void PrintTables(StoreView store, List<StoredReplica> replicas, int most)
    {
        _terminal.Line($"{store.Header.Protocol}, {Words.Count(store.Header.Roster.Count, "replica")}, "
            + $"{Words.Count(store.Record.Updates, "update")} in {Words.Clock(store.Record.Clock)} of virtual time");
        foreach (var replica in replicas)
        {
            _terminal.Line();
            var knowledge = replica.Knowledge is { } known ? $" knows {known}" : "";
            _terminal.Line($"{replica.Identity}{(replica.IsRetired ? " (retired)" : "")}{knowledge}");
            foreach (var (name, columns, count, rows) in replica.Listings)
            {
                _terminal.Line($"{name}: {Words.Count(count, "row")}{(count > most ? $", of which --limit shows {most}" : "")}");
                var cells = rows.Take(most)
                    .Select(row => row.Select((value, column) => Cell(value, name == "items" && columns[column] == "value")));
                if (Math.Min(count, most) > 0)
                    _terminal.Table(columns, cells, columns.Count);
            }
        }
    }
}
