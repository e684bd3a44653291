using ActorReplicas.Bayou;
using ActorReplicas.Emulator.Bayou.Applications;
using ActorReplicas.Emulator.Bayou.BibTex;
using ActorReplicas.Emulator.Bayou.Settings;
using ActorReplicas.Emulator.DataFiles;
using ActorReplicas.Emulator.Driving;
using ActorReplicas.Emulator.Scenarios;
using ActorReplicas.Emulator.Steps;

namespace ActorReplicas.Emulator.Bayou.Steps;

/// <summary>Adds each entry of some BibTeX files to the bibliography, as a write of its own.</summary>
internal sealed record ImportStep(Request Request, IReadOnlyList<WriteBody> Writes) : ClientStep(Request)
{
    private const int MostFiles = 1000;

    public static Step Read(Section step, BayouSettings settings, Reading reading)
    {
        if (settings.Application?.Name != Bibliography.Name)
            step.Problem($"imports BibTeX, which needs bayou.application = {Bibliography.Name}");
        var files = step["files"].Items(MostFiles).Where(file => file.Name() is not ("" or "?")).ToList();
        var writes = reading.Problems.Catching(() =>
            reading.Surroundings.Cached(
                string.Join('\0', files.Select(file => file.FilePath())), () => ReadFiles(files, reading)));
        if (writes is [] && step["files"].IsList)
            step["files"].Problem("have no BibTeX entries");
        return new ImportStep(Request.Read(step, settings, reading), writes ?? []);
    }

    public override async Task Perform(Stage stage)
    {
        foreach (var write in Writes)
        {
            if (await Ask(stage, client => new Submit(write, client)) is not WriteAccepted)
                return;
        }
    }

    private static List<WriteBody> ReadFiles(List<Setting> files, Reading reading)
    {
        var reader = new BibReader();
        foreach (var file in files)
            reader.Read(DataFile.ReadText(reading.Surroundings.Input, file.FilePath(), file.Position), file.FilePath());
        return [.. reader.Entries().Select(Bibliography.Add)];
    }
}
