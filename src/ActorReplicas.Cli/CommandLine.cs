using System.CommandLine;
using ActorReplicas.Cli.Commands;
using ActorReplicas.Cli.Commands.Model;
using ActorReplicas.Cli.Commands.Run;
using ActorReplicas.Cli.Output;
using ActorReplicas.Hocon;
using ActorReplicas.Protocols;
using ActorReplicas.Storage.Sql;

namespace ActorReplicas.Cli;

/// <summary>Parses the arguments, runs the command, and turns every failure into a message and an exit code.</summary>
internal static class CommandLine
{
    public static int Run(string[] arguments, Terminal terminal)
    {
        try
        {
            var code = Invoke(arguments, terminal);
            terminal.Out.Flush();
            return code;
        }
        catch (InputException mistakes)
        {
            foreach (var mistake in mistakes.Errors)
                terminal.Complain(mistake.ToString());
            return ExitCode.BadInput;
        }
        catch (UsageException mistake)
        {
            terminal.Complain($"replicas: {mistake.Message}");
            foreach (var (index, line) in mistake.Example.Index())
            {
                if (index == 0)
                    terminal.Complain("");
                terminal.Complain($"  {line}");
            }

            return ExitCode.BadInput;
        }
        catch (Exception) when (terminal.Cancellation.IsCancellationRequested)
        {
            return ExitCode.Interrupted;
        }
        catch (RunAbortedException failure)
        {
            // An adapter's log keeps its lines. They are indented, so that none can pass for a verdict.
            foreach (var (index, line) in failure.Message.Split('\n').Index())
                terminal.Complain(index == 0 ? $"replicas: {line}" : $"  {line}");
            return ExitCode.Environment;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            terminal.Complain($"replicas: {failure.Message}");
            return ExitCode.Environment;
        }
        catch (OutOfMemoryException)
        {
            terminal.Complain("replicas: the memory ran out. Try fewer replicas, items or --jobs.");
            return ExitCode.Environment;
        }
        catch (Exception failure)
        {
            terminal.Complain($"replicas: a fault in this program, or in code loaded with --assembly.\n{failure}");
            return ExitCode.Environment;
        }
    }

    public static RootCommand Commands(Terminal terminal) => new(
        "Emulates optimistically replicated storage on a faulty network, and checks the outcome.\n"
        + "Exit codes: 0 all held, 1 a check failed, 2 bad input, 3 the environment failed, 130 interrupted.")
    {
        new RunCommand(terminal),
        new CheckCommand(terminal),
        new ResolveCommand(terminal),
        new SchemaCommand(terminal),
        new ModelCommand(terminal),
        new StressCommand(terminal),
        new ExploreCommand(terminal),
        new InspectCommand(terminal),
        new ReproduceCommand(terminal),
        new ExamplesCommand(terminal),
        new NewCommand(terminal),
        new WorkerCommand(terminal),
    };

    private static int Invoke(string[] arguments, Terminal terminal)
    {
        var root = Commands(terminal);

        // A word that begins with @ is a file's name or a value here, not a file of further arguments.
        var parsed = root.Parse(
            arguments.Length == 0 ? ["--help"] : arguments, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0)
        {
            if (parsed.CommandResult.Command == root
                && Suggestion.Closest(arguments[0], root.Subcommands.Select(known => known.Name)) is { } meant)
                throw new UsageException($"there is no command {Words.Quote(arguments[0])}. Did you mean {meant}?");
            var command = parsed.CommandResult.Command == root ? "replicas" : $"replicas {parsed.CommandResult.Command.Name}";
            var mistakes = string.Join(' ', parsed.Errors.Select(error => error.Message).Distinct());

            // The parser repeats what it cannot place, and a connection string may have a password.
            mistakes = arguments.Where(PostgresAddress.IsMeant).OrderByDescending(secret => secret.Length)
                .Aggregate(mistakes, (text, secret) => text.Replace(secret, "(a connection string)"));
            throw new UsageException($"{mistakes} See {command} --help.");
        }

        return parsed.Invoke(
            new InvocationConfiguration { Output = terminal.Out, Error = terminal.Error, EnableDefaultExceptionHandler = false });
    }
}
