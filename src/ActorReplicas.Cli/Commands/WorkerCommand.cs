using System.CommandLine;
using ActorReplicas.Cli.Options;
using ActorReplicas.Cli.Output;
using ActorReplicas.Hocon;
using ActorReplicas.Workers;

namespace ActorReplicas.Cli.Commands;

internal sealed class WorkerCommand : Command
{
    private readonly TlsOptions _tls = new();
    private readonly Option<long?> _jobs = CommonOptions.Jobs();
    private readonly Option<string> _listen = new("--listen")
    {
        HelpName = "HOST:PORT",
        Description = "The address to listen on. Port 0 takes any that is free.",
        DefaultValueFactory = _ => "127.0.0.1:7400",
    };

    private readonly Option<string?> _public = new("--public-address")
    {
        HelpName = "HOST:PORT",
        Description = "The address by which the others reach it, as from outside a container. [default: that of --listen]",
    };

    private readonly Option<string?> _join = new("--join")
    {
        HelpName = "HOST:PORT,...",
        Description = "Join the cluster of these workers, so that a command that names any of them finds this one too.",
    };

    public WorkerCommand(Terminal terminal)
        : base("worker", "Serve runs for commands with --workers, until interrupted.")
    {
        foreach (var option in new Option[] { _listen, _public, _join, _jobs }.Concat(_tls.Options))
            Add(option);
        SetAction(arguments => Serve(Settings(arguments) with { Log = line => Log(terminal, line) }, terminal));
    }

    private static int Serve(WorkerSettings settings, Terminal terminal)
    {
        using var worker = new Worker(settings);
        var place = settings.PublicAddress is null ? $"{worker.Endpoint}" : $"{settings.Listen} as {worker.Endpoint}";
        terminal.Line($"Listening on {place}{(settings.Tls is null ? "" : " with mutual TLS")}, "
            + $"for {Words.Count(settings.Slots, "run")} at once. Release {settings.Release}.");
        terminal.Out.Flush();
        terminal.Cancellation.WaitHandle.WaitOne();
        return ExitCode.Interrupted;
    }

    private static void Log(Terminal terminal, string line)
    {
        lock (terminal.Error)
            terminal.Complain(line);
    }

    public WorkerSettings Settings(ParseResult arguments)
    {
        var tls = _tls.Read(arguments);
        var reachedAt = arguments.GetValue(_public) is { } text ? Endpoints.Parse(_public.Name, text, tls is not null) : null;

        // What is forwarded from a public address needs a fixed port to arrive at.
        var listen = Endpoints.Parse(
            _listen.Name, arguments.GetRequiredValue(_listen), tls is not null, leastPort: reachedAt is null ? 0 : 1,
            allowsAny: reachedAt is not null);
        return new(listen, arguments.JobsIn(_jobs))
        {
            PublicAddress = reachedAt,
            Tls = tls,
            Join = arguments.GetValue(_join) is { } join ? Endpoints.ParseList(_join.Name, join, tls is not null) : [],
        };
    }
}
