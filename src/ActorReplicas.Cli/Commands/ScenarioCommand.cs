using System.CommandLine;
using ActorReplicas.Cli.Options;
using ActorReplicas.Cli.Output;
using ActorReplicas.Emulator.Runs;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Scenarios;

namespace ActorReplicas.Cli.Commands;

/// <summary>A command that takes a scenario file, with overrides and perhaps the user's own code.</summary>
internal abstract class ScenarioCommand : Command
{
    public const string NoPrograms = "a worker never starts a program that a peer names";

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

    private readonly Option<string?> _engine = new("--engine")
    {
        HelpName = "COMMAND",
        Description = "Start this adapter for protocol = engine. It is split at spaces outside quotes, and no shell runs it.",
    };

    private readonly Option<TimeSpan?> _engineWait =
        CommonOptions.Duration("--engine-wait", "How long an adapter may take over one reply. [default: 30s]");

    private IDisposable? _adapter;

    protected ScenarioCommand(string name, string description, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
        Add(_file);
        Add(_set);
        Add(_assemblies);
        Add(_engine);
        Add(_engineWait);
        SetAction(arguments =>
        {
            var patience = arguments.GetValue(_engineWait) ?? TimeSpan.FromSeconds(30);
            using (_adapter = arguments.GetValue(_engine) is { } command ? ReplicaKinds.Connect(command, patience) : null)
                return Execute(arguments);
        });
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
        var assemblies = arguments.GetValue(_assemblies) ?? [];
        var userCode = UserAssemblies.Load(assemblies);
        var sources = new ScenarioSources(Input, _adapter is null ? userCode : userCode.With(_adapter))
        {
            CodeOptions = string.Concat(assemblies.Select(path => $" --assembly {Shell.Quote(path)}"))
                + (arguments.GetValue(_engine) is { } command ? $" --engine {Shell.Quote(command)}" : ""),
        };
        var file = ScenarioFile.Load(
            arguments.GetRequiredValue(_file), [.. arguments.GetValue(_set) ?? [], .. moreOverrides], sources);
        if (_adapter is not null
            && !Enumerable.Range(0, file.PointCount).Any(point => file.ScenarioAt(point).Kind.Afresh is not null))
            throw new UsageException($"--engine is for protocol = engine, and the scenario has {file.First.Kind.Protocol}.");
        foreach (var warning in file.Warnings)
            Terminal.Complain($"warning: {warning}");
        return file;
    }
}
