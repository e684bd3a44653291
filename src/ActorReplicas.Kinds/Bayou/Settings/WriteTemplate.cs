using System.Text.RegularExpressions;
using ActorReplicas.Bayou;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Stepping;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Kinds.Bayou.Settings;

/// <summary>
/// A write with blanks. Its SQL names fields of its data as <c>:name</c>, and its merge procedure sees them all.
/// </summary>
internal sealed partial record WriteTemplate(string Name, int Weight, WriteBody Body, RandomData.Fields Data)
{
    private const int MostWeight = 1_000_000;

    public static WriteTemplate Read(string name, Section section, DataCollection collection, ScenarioContext context)
    {
        var problems = context.Problems.Count;
        var data = section["data"].IsSet ? section["data"].Section() : null;
        List<string> fields = [.. data?.KeysAndDefaults ?? []];
        var template = new WriteTemplate(
            name, section["weight"].IfSet(weight => weight.Integer(0, MostWeight)) ?? 1, SqlReader.ReadWrite(section, context),
            data is null ? new([]) : RandomData.ReadFields(data, fields));

        var blanks =
            template.Body.Statements.SelectMany(statement => Token().Matches(statement.Sql), (_, token) => token.Groups["field"]);
        foreach (var blank in blanks.Where(blank => blank.Success && !fields.Contains(blank.Value)))
            section.Problem($"uses :{blank.Value}, which its data do not have", $"Add data.{blank.Value}.");
        if (context.Problems.Count == problems)
            SqlReader.CheckWrite(section, template.Fill(template.Data.From(new(new(0, "trial"), 0))), collection);
        return template;
    }

    /// <summary>One of the templates, by weight. At least one must have some.</summary>
    public static WriteTemplate Pick(IReadOnlyList<WriteTemplate> templates, SeededRandom random)
    {
        var point = random.Below(templates.Sum(template => (long)template.Weight));
        return templates.First(template => (point -= template.Weight) < 0);
    }

    public WriteBody Fill(JObject data) => Body with
    {
        Update = [.. Body.Update.Select(statement => Bind(statement, data))],
        Check = Body.Check is { } check ? check with { Query = Bind(check.Query, data) } : null,
        DataJson = data.ToString(Formatting.None),
        Item = Data.ItemIn(data),
    };

    // Values become arguments and never SQL text. A list or an object is passed as its JSON.
    private static Statement Bind(Statement statement, JObject data)
    {
        var given = new Queue<object?>(statement.Args);
        var args = new List<object?>();
        var sql = Token().Replace(statement.Sql, token =>
        {
            if (token.Groups["field"] is { Success: true, Value: var field })
                args.Add(data[field] is JContainer nested ? nested.ToString(Formatting.None) : data[field]);
            else if (token.Value == "?" && given.TryDequeue(out var value))
                args.Add(value);
            else
                return token.Value;
            return "?";
        });
        return new(sql, [.. args, .. given]);
    }

    // Strings, quoted names and comments are matched too, so that a colon inside one is left alone.
    [GeneratedRegex("""'[^']*'|"[^"]*"|`[^`]*`|\[[^\]]*\]|--.*|/\*[\s\S]*?\*/|\?|:(?<field>\w+)""")]
    private static partial Regex Token();
}
