using ActorReplicas.Bayou;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Steps;
using ActorReplicas.Hocon;
using ActorReplicas.Kinds.Bayou.Settings;
using ActorReplicas.Protocols;

namespace ActorReplicas.Kinds.Bayou.Steps;

/// <summary>A write that is spelt out.</summary>
internal sealed record WriteStep(ClientCall Call, WriteBody Write) : ClientStep(Call)
{
    public static Step Read(Section step, BayouSettings settings, ScenarioContext context)
    {
        var call = ClientCall.Read(step, settings, context);
        var id = ReadId(step);
        if (step["template"].IsSet)
            return TemplateStep.Read(step, call, id, settings.Templates);

        var data = step["data"].IsSet ? JsonValues.Compact(step["data"].Json()) : null;
        var write = SqlReader.ReadWrite(step, context) with { DataJson = data, Name = id };
        if (call.IsRefused != true)
            SqlReader.CheckWrite(step, write, settings.Collection);
        return new WriteStep(call, write);
    }

    public static string? ReadId(Section step) => step["id"].IsSet ? step["id"].Name() : null;

    public override Task Perform(Driver driver) => Ask(driver, client => new Submit(Write, client));
}

/// <summary>A write from a template. The fields of its data that are not given, as JSON, are drawn.</summary>
internal sealed record TemplateStep(
    ClientCall Call, string? Id, WriteTemplate Template, IReadOnlyDictionary<string, string> Given) : ClientStep(Call)
{
    public static Step Read(Section step, ClientCall call, string? id, IReadOnlyList<WriteTemplate> templates)
    {
        if (templates.Count == 0)
            step["template"].Problem("names a template, but there is none", "Add one under bayou.writes.");
        var name = templates.Count == 0 ? null : step["template"].OneOf(templates.Select(template => template.Name));
        if (templates.FirstOrDefault(template => template.Name == name) is not { } template)
        {
            step.AllowAnyKey();
            return new Settle();
        }

        var data = step["data"].IsSet ? step["data"].Section() : null;
        var given = template.Data.All.Select(field => field.Name).Where(field => data?[field].IsSet == true);
        var values = given.ToDictionary(field => field, field => JsonValues.Compact(data![field].Json()));
        return new TemplateStep(call, id, template, values);
    }

    public override Task Perform(Driver driver) => Ask(driver, client => new Submit(Fill(driver) with { Name = Id }, client));

    private WriteBody Fill(Driver driver)
    {
        var serial = driver.Memory<ClientSessions>().NextSerial(driver.Run);
        var data = Template.Data.From(new(driver.Run.Random("scripted writes", (int)serial), serial, items: 1));
        foreach (var (field, json) in Given)
            data[field] = JsonValues.Parse(json);
        return Template.Fill(data) with { Size = driver.Scenario.Workload?.Updates.ItemSize };
    }
}
