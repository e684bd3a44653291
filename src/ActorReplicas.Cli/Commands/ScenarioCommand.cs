using System.CommandLine;
using ActorReplicas.Cli.Output;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Scenarios;

namespace ActorReplicas.Cli.Commands;

/// <summary>A command that takes a scenario file, with overrides and perhaps the user's own code.</summary>
internal abstract class ScenarioCommand : Command
{
    private readonly Argument<string> _file = new("FILE") { Description = "The scenario, in HOCON." };
    private readonly Option<string[]> _set = new("--set")
    {
        HelpName = "key=value",
        Description = "A line of HOCON that wins over the file and over its sweep. Repeatable.",
    };

    private readonly Option<string[]> _assemblies = new("--assembly")
    {
        HelpName = "PATH",
        Description =
            "Load a .NET assembly, so that the scenario can name its protocols and resolvers. This runs its code. Repeatable.",
    };

    protected ScenarioCommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
        Add(_file);
        Add(_set);
        Add(_assemblies);
        SetAction(Execute);
    }

    protected Terminal Terminal { get; }

    /// <summary>Every file and variable that the scenario has read.</summary>
    protected RecordingInput Input { get; } = new(LocalInput.Instance);

    protected abstract int Execute(ParseResult arguments);

    protected ScenarioFile Load(ParseResult arguments, params IEnumerable<string> moreOverrides)
    {
        if (arguments.GetRequiredValue(_file) is var path && !Path.Exists(path) && File.Exists(path + ".conf"))
            throw new UsageException($"there is no file '{path}'. Did you mean {path}.conf?");
        // Starting Akka is the longest part of a short run, so it goes on beside the reading.
        Emulation.WarmUp();
        var assemblies =  arguments.GetValue(_assemblies) ?? [];
        var sources = new ScenarioSources(Input, UserAssemblies.Load(assemblies)) { Assemblies = assemblies };
        var file = ScenarioFile.Load(
            arguments.GetRequiredValue(_file), [.. arguments.GetValue(_set) ?? [], .. moreOverrides], sources);
        foreach (var warning in file.Warnings)
            Terminal.Complain($"warning: {warning}");
        return file;
    }
}
