using System.CommandLine;
using ActorReplicas.Cli.Output;
using ActorReplicas.Emulator.Storage;
using ActorReplicas.Emulator.Tracing;
using ActorReplicas.Hocon;
using ActorReplicas.Scenarios;

namespace ActorReplicas.Cli.Commands.Run;

/// <summary>Options of <c>run</c> that belong together, and what they add to the plan when given.</summary>
internal abstract class RunFeature
{
    public abstract IEnumerable<Option> Options { get; }

    public abstract void Prepare(ParseResult arguments, RunPlan plan);
}

/// <summary>How one <c>run</c> command will go. None of it can change the result.</summary>
internal sealed class RunPlan(ScenarioFile file, RecordingInput input, Terminal terminal, bool printsJson) : IDisposable
{
    private readonly Stack<IDisposable> _owned = new();

    public ScenarioFile File { get; } = file;

    public RecordingInput Input { get; } = input;

    public Terminal Terminal { get; } = terminal;

    public bool PrintsJson { get; } = printsJson;

    /// <summary>Each may ask for a run's events. If there are any, runs go one at a time.</summary>
    public List<Func<RunOrder, ITraceSink?>> Tracers { get; } = [];

    /// <summary>Called once all runs have ended, before the result is printed.</summary>
    public List<Action<ScenarioResult>> Completions { get; } = [];

    public IStore? Store { get; set; }

    public bool IsContinued { get; set; }

    /// <summary>Where the runs go, if not to this process.</summary>
    public RunExecutor? Executor { get; set; }

    /// <summary>Has something disposed when the command ends, however it ends.</summary>
    public T Own<T>(T resource)
        where T : IDisposable
    {
        _owned.Push(resource);
        return resource;
    }

    /// <summary>Opens the file that an option names, if it was given, and finishes it after <paramref name="write"/>.</summary>
    public OutputFile? Output(ParseResult arguments, Option<string?> option, Action<ScenarioResult, TextWriter>? write = null)
    {
        if (OutputFile.For(option.Name, arguments.GetValue(option), Input.Files.Keys) is not { } output)
            return null;
        Completions.Add(result =>
        {
            write?.Invoke(result, output.Writer);
            output.Finish();
        });
        return Own(output);
    }

    public void Complete(ScenarioResult result) => Completions.ForEach(completion => completion(result));

    public void Dispose()
    {
        if (!_owned.TryPop(out var resource))
            return;
        using (this)
            resource.Dispose();
    }
}
