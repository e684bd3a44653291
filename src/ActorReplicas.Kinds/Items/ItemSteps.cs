using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Emulator.Steps;
using ActorReplicas.Hocon;
using ActorReplicas.Kinds.Items.Merging;
using ActorReplicas.Protocols;

namespace ActorReplicas.Kinds.Items;

/// <summary>The steps of protocols with versioned items.</summary>
internal static class ItemSteps
{
    /// <summary>In a trace, an update's cause is this and the name of its edit.</summary>
    public const string EditCause = "edit ";

    public static IReadOnlyDictionary<string, StepParser> Parsers(Documents? documents) => new Dictionary<string, StepParser>
    {
        ["put"] = (step, context) => new Put(
            context.Replica(step["replica"]), step["key"].Name(),
            ReadValue(step["value"]).WithSize(step["size"].IfSet(Sizes.Read))),
        ["delete"] = (step, context) => new Put(context.Replica(step["replica"]), step["key"].Name(), Content.Deleted),
        ["edit"] = (step, context) =>
            new Edit(context.Replica(step["replica"]), step["key"].Name(), ReadEdit(step["edit"], documents)),
        ["purge"] = (step, context) => new Compact(context.Replica(step["replica"])),
    };

    private static string ReadEdit(Setting edit, Documents? documents)
    {
        if (documents?.Edits.Count > 0)
            return edit.OneOf(documents.Edits.Select(named => named.Name)) ?? "";
        edit.Problem("names an edit, but the scenario has none", "Add it under documents.edits.");
        return "";
    }

    private static Content ReadValue(Setting value)
    {
        if (value.IsSet)
            return Content.Of(value.Json());
        value.Problem("is missing or null", "Give any other JSON value, or use do = delete.");
        return Content.Deleted;
    }
}

internal sealed record Put(int Replica, string Key, Content Content) : Step
{
    public override Task Perform(Driver driver) => Send(driver, Replica, new Update(driver.Items[Key], Content));
}

internal sealed record Edit(int Replica, string Key, string Name) : Step
{
    public override Task Perform(Driver driver) => Send(driver, Replica, driver.Memory<EditNumbers>().Next(driver, Key, Name));
}

/// <summary>Numbers a run's edits, scripted and generated alike. On a store it goes on from earlier runs' updates.</summary>
internal sealed class EditNumbers
{
    private int _count;

    public EditItem Next(Driver driver, string key, string edit) =>
        new(driver.Items[key], edit, driver.Run.Earlier.Updates + ++_count, driver.Run.Seed);
}
