using ActorReplicas.Bayou;
using ActorReplicas.Emulator.Bayou.Settings;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Scenarios;
using ActorReplicas.Emulator.Steps;
using Newtonsoft.Json;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Emulator.Bayou.Steps;

/// <summary>A write that is spelt out, or a template whose data are given or drawn.</summary>
internal sealed record WriteStep(Request Request, string? Id, Func<Stage, WriteBody> Make) : ClientStep(Request)
{
    public static Step Read(Section step, BayouSettings settings, Reading reading)
    {
        var (request, id) = (Request.Read(step, settings, reading), step["id"].IsSet ? step["id"].Name() : null);
        if (step["template"].IsSet)
            return new WriteStep(request, id, ReadTemplate(step, settings.Templates));

        var data = step["data"].IsSet ? step["data"].Json().ToString(Formatting.None) : null;
        var write = SqlReader.ReadWrite(step, reading) with { DataJson = data };
        if (request.IsRefused != true)
            SqlReader.CheckWrite(step, write, settings.Collection);
        return new WriteStep(request, id, _ => write);
    }

    public override Task Perform(Stage stage) => Ask(stage, client => new Submit(Make(stage) with { Name = Id }, client));

    private static Func<Stage, WriteBody> ReadTemplate(Section step, IReadOnlyList<WriteTemplate> templates)
    {
        if (templates.Count == 0)
            step["template"].Problem("names a template, but there is none", "Add one under bayou.writes.");
        var name = templates.Count == 0 ? null : step["template"].OneOf(templates.Select(template => template.Name));
        if (templates.FirstOrDefault(template => template.Name == name) is not { } template)
        {
            step.AllowAnyKey();
            return _ => new([]);
        }

        var data = step["data"].IsSet ? step["data"].Section() : null;
        var given = template.Fields.Where(field => data?[field].IsSet == true)
            .ToDictionary(field => field, field => data![field].Json());
        return stage =>
        {
            var serial = stage.Shared<ClientDesk>().NextSerial(stage.Run);
            var drawn = template.DrawData(new(stage.Run.Random("scripted writes", (int)serial), serial, Items: 1));
            return template.Fill(new JObject(drawn.Properties().Select(field =>
                new JProperty(field.Name, given.GetValueOrDefault(field.Name, field.Value).DeepClone()))));
        };
    }
}
