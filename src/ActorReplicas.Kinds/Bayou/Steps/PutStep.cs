using System.Text;
using ActorReplicas.Bayou;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Kinds.Bayou.Applications;
using ActorReplicas.Kinds.Bayou.Settings;
using ActorReplicas.Protocols;

namespace ActorReplicas.Kinds.Bayou.Steps;

/// <summary>A <c>put</c> or a <c>delete</c>, as the other protocols have them. The write goes by the name of its key.</summary>
/// <param name="Call">Who asks where.</param>
/// <param name="Write">The write.</param>
/// <param name="ValueLength">The length of the value as JSON.</param>
internal sealed record PutStep(ClientCall Call, WriteBody Write, int ValueLength) : ClientStep(Call)
{
    // The rest of a row's limit is left for its key.
    private const int LongestValue = BayouLimits.TextLength - (1 << 12);
    public static Step ReadPut(Section step, BayouSettings settings, ScenarioContext context)
    {
        var key = ReadKey(step, settings);
        var value = step["value"];
        if (!value.IsSet)
            value.Problem("is missing or null", "Give any other JSON value, or use do = delete.");
        var json = value.IsSet ? value.Json() : 0;
        var text = JsonValues.Compact(json);
        if (Encoding.UTF8.GetByteCount(text) > LongestValue)
            value.Problem($"is longer than {Words.Number(LongestValue)} bytes", "Give a short value, and its size as size.");
        var write = Registers.Put(key, json) with { Name = WriteStep.ReadId(step) ?? key, Size = step["size"].IfSet(Sizes.Read) };
        return new PutStep(ClientCall.Read(step, settings, context), write, text.Length);
    }

    public static Step ReadDelete(Section step, BayouSettings settings, ScenarioContext context)
    {
        var key = ReadKey(step, settings);
        var write = Registers.Delete(key) with { Name = WriteStep.ReadId(step) ?? key };
        return new PutStep(ClientCall.Read(step, settings, context), write, ValueLength: 0);
    }

    public static string ReadKey(Section step, BayouSettings settings)
    {
        if (settings.Application?.Name != Registers.Name)
        {
            step["key"].Problem(
                "needs Bayou's own table of keys and values, which a schema or another application replaces",
                $"Add bayou.application = {Registers.Name} beside a schema, or use SQL: do = write, and expect with query.");
        }

        return step["key"].Name();
    }

    public override Task Perform(Driver driver)
    {
        var size = Write.Size ?? driver.Scenario.Workload?.Updates.ItemSize ?? ValueLength;
        return Ask(driver, client => new Submit(Write with { Size = size }, client));
    }
}
