using System.CommandLine;
using ActorReplicas.Cli.Output;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Hocon;
using ActorReplicas.Storage.Sql;

namespace ActorReplicas.Cli.Commands.Run;

internal sealed class StoreFeature : RunFeature
{
    private readonly Option<string?> _store = new("--store")
    {
        HelpName = "PATH_OR_CONNECTION",
        Description = "Keep the replicas in a SQLite file or in PostgreSQL. A later run on the same store carries on from it.",
    };

    public override IEnumerable<Option> Options => [_store];

    public override void Prepare(ParseResult arguments, RunPlan plan)
    {
        if (arguments.GetValue(_store) is { } location)
            Open(location, arguments, plan);
    }

    private static void Open(string location, ParseResult arguments, RunPlan plan)
    {
        if (plan.File.First.Kind.WhyOpaque is { } opaque)
            throw new UsageException($"--store cannot keep this run, because {opaque}. Crashes and restores work without it.");
        if (plan.File.RunCount > 1)
        {
            throw new UsageException(
                $"--store keeps one history, and this scenario has {Words.Count(plan.File.RunCount, "run")}. "
                + "Give --runs 1, and choose one value of each swept key with --set.");
        }

        // An output takes its file's place when the run ends.
        foreach (var output in arguments.CommandResult.Command.Options.OfType<Option<string?>>()
            .Where(option => option.HelpName == "PATH"))
        {
            if (location != "" && arguments.GetValue(output) is { } path && OutputFile.AreOneFile(path, location))
                throw new UsageException($"{output.Name} would overwrite the store. Choose another name.");
        }

        try
        {
            var store = plan.Own(SqlStore.For(plan.File.First, location));
            plan.Store = store;
            plan.IsContinued = store.IsContinued;
            plan.Completions.Insert(0, _ => store.Flush());
        }
        catch (WrongStoreException refusal)
        {
            throw new UsageException(refusal.Message);
        }
    }
}
