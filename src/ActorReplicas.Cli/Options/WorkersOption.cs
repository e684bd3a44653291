using System.CommandLine;
using System.CommandLine.Parsing;
using ActorReplicas.Cli.Output;
using ActorReplicas.Hocon;
using ActorReplicas.Workers;

namespace ActorReplicas.Cli.Options;

/// <summary>
/// <c>--workers</c> and the options that go with it, for any command. Nothing of Akka's remoting loads unless it is given.
/// </summary>
internal sealed class WorkersOption
{
    private static readonly TimeSpan DefaultPatience = TimeSpan.FromSeconds(10);

    private readonly TlsOptions _tls = new();
    private readonly Option<TimeSpan?> _patience =
        CommonOptions.Duration("--worker-wait", "How long to wait while no worker is up. [default: 10s]");
    private readonly Option<string?> _workers = new("--workers")
    {
        HelpName = "HOST:PORT,...",
        Description = "Do the runs on these workers and the rest of their cluster. Results do not depend on it.",
    };

    public IEnumerable<Option> Options => [_workers, _patience, .. _tls.Options];

    /// <summary>The command's options that cannot go with workers, each with the reason.</summary>
    public Dictionary<string, string> Conflicts { get; } = new() { ["--assembly"] = "a worker loads no code that a peer names" };

    /// <summary>Null without <c>--workers</c>.</summary>
    public WorkerPool? Connect(ParseResult arguments, Terminal terminal)
    {
        var given = arguments.CommandResult.Children.OfType<OptionResult>().Where(result => !result.Implicit)
            .Select(result => result.Option).ToList();
        if (arguments.GetValue(_workers) is not { } workers)
            return given.Find(Options.Contains) is { } stray ? throw new UsageException($"{stray.Name} is for --workers.") : null;
        if (given.Find(option => Conflicts.ContainsKey(option.Name)) is { Name: var other })
            throw new UsageException($"--workers cannot go with {other}, because {Conflicts[other]}. Leave one of them out.");

        var tls = _tls.Read(arguments);
        var named = Endpoints.ParseList(_workers.Name, workers, tls is not null);
        var patience = arguments.GetValue(_patience) ?? DefaultPatience;
        return new WorkerPool(
            new(named, patience, tls, warning => terminal.Complain($"warning: {warning}")), terminal.Cancellation);
    }
}
