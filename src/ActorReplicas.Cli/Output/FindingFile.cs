using System.CommandLine;
using ActorReplicas.Emulator;
using ActorReplicas.Hocon;
using ActorReplicas.Scenarios;
using ActorReplicas.Search;
using Newtonsoft.Json.Linq;

namespace ActorReplicas.Cli.Output;

/// <summary>A failing scenario that a search has written out.</summary>
internal static class FindingFile
{
    private const int LinesShown = 60;

    public static Option<string> FolderOption() =>
        new("--out")
        {
            HelpName = "DIR",
            Description = "The folder for failing scenarios. It is made if one is found.",
            DefaultValueFactory = _ => "failures",
        };

    /// <summary>Refuses a folder that could not be made, before the search and not after it.</summary>
    public static string Folder(string folder)
    {
        for (var above = folder.Length == 0
            ? null
            : Path.GetFullPath(folder); !Directory.Exists(above); above = Path.GetDirectoryName(above))
        {
            if (above is null || File.Exists(above))
                throw new UsageException($"--out needs a folder, and '{folder}' cannot be one.");
        }

        return folder;
    }

    public static Finding Write(
        ScenarioFile source, string folder, string label, Violation violation, JObject scenario, string origin)
    {
        var stem = string.Concat($"{Path.GetFileNameWithoutExtension(source.Path)}-{violation.Check}-{label}"
            .Select(character => char.IsLetterOrDigit(character) ? character : '-'));
        Directory.CreateDirectory(folder);

        // An earlier finding may have been edited since, so a different one never takes its place.
        for (var copy = 1; ; copy++)
        {
            var path = Path.Combine(folder, $"{stem}{(copy == 1 ? "" : $"-{copy}")}.conf");
            var replay = $"replicas run {Shell.Quote(path)}{source.Sources.CodeOptions}";
            var text = ScenarioJson.Write(scenario, folder,
                [.. $"Fails {violation.Check}. {violation.Message}".Split('\n')
                    .Select((line, index) => index == 0 ? line : $"  {line}"), origin,
                    "Like every run, it ends by settling. To watch it happen:", $"  {replay} --story"]);
            if (Path.Exists(path) && !(File.Exists(path) && File.ReadAllText(path) == text))
                continue;
            OutputFile.Write(path, text);
            return new Finding(path, text, violation, scenario.Steps().Count, replay);
        }
    }

    public static void Show(Terminal terminal, Finding finding)
    {
        var lines = finding.Text.TrimEnd().Split('\n');
        terminal.Line();
        foreach (var line in lines.Take(LinesShown))
            terminal.Line($"  {line}");
        terminal.Line(lines.Length > LinesShown ? $"  ... and {Words.Count(lines.Length - LinesShown, "more line")}\n" : "");
    }
}
