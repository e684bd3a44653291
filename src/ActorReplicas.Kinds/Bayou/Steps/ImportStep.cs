using ActorReplicas.Bayou;
using ActorReplicas.DataFiles;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Kinds.Bayou.Applications;
using ActorReplicas.Kinds.Bayou.Settings;

namespace ActorReplicas.Kinds.Bayou.Steps;

/// <summary>Adds each entry of some BibTeX files to the bibliography, as a write of its own.</summary>
internal sealed record ImportStep(ClientCall Call, IReadOnlyList<WriteBody> Writes) : ClientStep(Call)
{
    private const int MostFiles = 1000;

    public static Step Read(Section step, BayouSettings settings, ScenarioContext context)
    {
        if (settings.Application?.Name != Bibliography.Name)
            step.Problem($"imports BibTeX, which needs bayou.application = {Bibliography.Name}");
        var files = step["files"].Items(MostFiles).Where(file => file.Name() is not ("" or "?")).ToList();
        var writes = context.Problems.Catching(() =>
            context.Sources.Cached(
                string.Join('\0', files.Select(file => file.FilePath())), () => ReadFiles(files, context)));
        if (writes is [] && step["files"].IsList)
            step["files"].Problem("have no BibTeX entries");
        return new ImportStep(ClientCall.Read(step, settings, context), writes ?? []);
    }

    public override async Task Perform(Driver driver)
    {
        foreach (var write in Writes)
        {
            if (await Ask(driver, client => new Submit(write, client)) is not WriteAccepted)
                return;
        }
    }

    private static List<WriteBody> ReadFiles(List<Setting> files, ScenarioContext context)
    {
        var reader = new BibReader();
        foreach (var file in files)
            reader.Read(DataFile.ReadText(context.Sources.Input, file.FilePath(), file.Position, context.Problems.Warnings),
                file.FilePath());
        return [.. reader.Entries().Select(Bibliography.Add)];
    }
}
