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
        var name = new Argument<string>("NAME") { HelpName = "NAME", Description = "One that replicas examples lists." };
        name.CompletionSources.Add(_ => Examples.Paths.Select(Examples.NameOf));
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
        var adapter = Examples.AdapterOf(example) is { } script ? new NodeAdapter(script) : null;
        using var engine = adapter is null ? null : ReplicaKinds.Connect(adapter.Command, TimeSpan.Zero);
        var userCode = engine is null ? new UserCode() : new UserCode(engine);
        var scenario = ScenarioFile.Load(example, [], new ScenarioSources(input, userCode)).First;
        var files = input.Files
            .Where(file => file.Value is not null)
            .Select(file => (Path: Target(file.Key), Text: TextFile.Decode(file.Value!)))
            .Concat(adapter?.Files.Select(file => (Path: InFolder(file.Name), file.Text)) ?? [])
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

        var wrote = $"Wrote {Words.List(files.Select(file => file.Path))}.";
        if (adapter is null)
        {
            terminal.Line($"{wrote} Try: replicas run {Shell.Quote(Target(example))}");
            return;
        }

        var verb = scenario.Script.Count > 0 ? "run" : "stress";
        terminal.Line($"{wrote} With node 20 or later, try:");
        terminal.Line($"  {(folder == "." ? "" : $"cd {Shell.Quote(folder)} && ")}npm install");
        terminal.Line($"  replicas {verb} {Path.GetFileName(example)} --engine \"{adapter.Command}\"");

        string Target(string path) => InFolder(Path.GetRelativePath(Path.GetDirectoryName(example)!, path));

        string InFolder(string path) => Path.Combine(folder == "." ? "" : folder, path);
    }
}
