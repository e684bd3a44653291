using System.CommandLine;
using ActorReplicas.Cli.Output;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Scenarios;

namespace ActorReplicas.Cli.Commands;

internal sealed class NewCommand : Command
{
    public NewCommand(Terminal terminal)
        : base("new", "Write a built-in scenario out as NAME.conf, with the files that it needs, to edit.")
    {
        var name = new Argument<string>("NAME") { Description = "One that replicas examples lists." };
        var folder = new Option<string>("--out")
        {
            HelpName = "DIR",
            Description = "The folder to write to.",
            DefaultValueFactory = _ => ".",
        };
        Add(name);
        Add(folder);
        SetAction(arguments => Write(terminal, arguments.GetRequiredValue(name), arguments.GetRequiredValue(folder)));
    }

    private static void Write(Terminal terminal, string name, string folder)
    {
        var names = Examples.Paths.Select(Examples.NameOf).ToList();
        var example = Examples.Paths.FirstOrDefault(
            path => Examples.NameOf(path).Equals(name, StringComparison.OrdinalIgnoreCase)) ?? throw new UsageException(
            $"there is no example {Words.Quote(name)}. "
            + (Suggestion.Closest(name, names) is { } close ? $"Did you mean {close}?" : "replicas examples lists them."));

        // Loading the scenario shows which files it needs.
        var input = new RecordingInput(Examples.Instance);
        ScenarioFile.Load(example, [], new ScenarioSources(input, new UserCode()));
        var files = input.Files
            .Where(file => file.Value is not null)
            .Select(file => (Path: Target(file.Key), Text: TextFile.Decode(file.Value!)))
            .OrderBy(file => file.Path, StringComparer.Ordinal)
            .ToList();
        foreach (var (path, _) in files.Where(
            file => Path.Exists(file.Path) && (Directory.Exists(file.Path) || File.ReadAllText(file.Path) != file.Text)))
            throw new UsageException(
                $"'{path}' exists already, so nothing was written. Move it, or choose another folder with --out.");

        foreach (var (path, text) in files)
        {
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
            OutputFile.Write(path, text);
        }

        terminal.Line($"Wrote {Words.List(files.Select(file => file.Path))}. Try: replicas run {Shell.Quote(Target(example))}");

        string Target(string path) =>
            Path.Combine(folder == "." ? "" : folder, Path.GetRelativePath(Path.GetDirectoryName(example)!, path));
    }
}
