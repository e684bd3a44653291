using System.CommandLine;
using ActorReplicas.Cli.Output;
using ActorReplicas.Emulator;
using ActorReplicas.Emulator.Storage.Sql;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Cli.Commands;

internal sealed class InspectCommand : Command
{
    private const int DefaultLimit = 20;

    private readonly Terminal _terminal;
    private readonly Argument<string> _store = new("STORE") { Description = "A SQLite file or a PostgreSQL connection string." };
    private readonly Option<string[]> _replicas = new("--replica") { HelpName = "NAME", Description = "Show this replica alone. Repeatable." };
    private readonly Option<long?> _limit = CommonOptions.Whole("--limit", $"The most entries in each list. [default: {DefaultLimit}, and all with --json]", 0, int.MaxValue);
    private readonly Option<bool> _json = CommonOptions.Json();

    public InspectCommand(Terminal terminal)
        : base("inspect", "Show what a store holds, without changing it.")
    {
        _terminal = terminal;
        Add(_store);
        foreach (var option in new Option[] { _replicas, _limit, _json })
            Add(option);
        SetAction(arguments =>
        {
            try
            {
                Show(new StoreView(arguments.GetRequiredValue(_store)), arguments);
            }
            catch (WrongStoreException refusal)
            {
                throw new UsageException(refusal.Message);
            }
        });
    }

    private void Show(StoreView store, ParseResult arguments)
    {
        var (roster, most) = (store.Header.Roster, (int)(arguments.GetValue(_limit) ?? (arguments.GetValue(_json) ? int.MaxValue : DefaultLimit)));
        List<JObject> replicas = [.. (arguments.GetValue(_replicas) is { Length: > 0 } names ? names : roster.Names)
            .Select(name => roster.IndexOf(name) ?? throw new UsageException($"the store has no replica {Words.Quote(name)}. It has {Words.List(roster.Names)}."))
            .Select(replica => store.Describe(replica, most))];
        if (arguments.GetValue(_json))
        {
            _terminal.Json(new JObject
            {
                ["format"] = 1,
                ["protocol"] = store.Header.Protocol,
                ["updates"] = store.Record.Updates,
                ["seconds"] = store.Record.Clock.TotalSeconds,
                ["replicas"] = new JArray(replicas),
            });
            return;
        }

        _terminal.Line($"{store.Header.Protocol}, {Words.Count(roster.Count, "replica")}, {Words.Count(store.Record.Updates, "update")} "
            + $"in {Words.Clock(store.Record.Clock)} of virtual time");
        replicas.ForEach(Print);
    }

    private void Print(JObject replica)
    {
        _terminal.Line();
        _terminal.Line($"{(string?)replica["identity"]}{((bool)replica["retired"]! ? " (retired)" : "")}"
            + ((string?)replica["knowledge"] is { } knowledge ? $" knows {knowledge}" : ""));
        foreach (var (name, count) in (JObject)replica["counts"]!)
        {
            var entries = replica[name]!.Cast<JObject>().ToList();
            var all = (long)count!;
            _terminal.Line($"{name}: {Words.Number(all)}{(all > entries.Count ? $", of which --limit shows {entries.Count}" : "")}");
            if (entries is [var first, ..])
                _terminal.Table([.. first.Properties().Select(field => field.Name)], entries.Select(entry => entry.Properties().Select(Cell)), first.Count);
        }
    }

    /// <summary>A value keeps its quotes, which tell <c>"1"</c> from <c>1</c>.</summary>
    private static string Cell(JProperty field) => (field.Name, field.Value.Type) switch
    {
        ("value", JTokenType.Null) => "deleted",
        (not "value", JTokenType.String) => (string)field.Value!,
        _ => field.Value.ToString(Formatting.None),
    };
}
