using System.CommandLine;
using ActorReplicas.Cli.Options;
using ActorReplicas.Cli.Output;
using ActorReplicas.Hocon;
using ActorReplicas.Papers;
using ActorReplicas.Scenarios;

namespace ActorReplicas.Cli.Commands;

internal sealed class ReproduceCommand : Command
{
    private static readonly string Names = Words.List(Paper.All.Select(paper => paper.Name), "or");

    private readonly Argument<string?> _paper =
        new("PAPER") { Description = $"{Names}. [default: all]", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<bool> _full =
        new("--full") { Description = "Run at the papers' full sizes, which takes several times as long." };
    private readonly Option<long?> _seed = CommonOptions.Seed("Each experiment's first seed. [default: 1]");
    private readonly Option<long?> _jobs = CommonOptions.Jobs();
    private readonly WorkersOption _workers = new();
    private readonly Option<bool> _json = CommonOptions.Json();
    private readonly Option<string?> _report = CommonOptions.Report();
    private readonly Option<string?> _junit = CommonOptions.JUnit("each row");

    public ReproduceCommand(Terminal terminal)
        : base("reproduce", "Run the papers' experiments again, and print the results beside the published ones.")
    {
        _paper.CompletionSources.Add(_ => Paper.All.Select(paper => paper.Name));
        Add(_paper);
        foreach (var option in new Option[] { _full, _seed, _jobs, _json, _report, _junit }.Concat(_workers.Options))
            Add(option);
        SetAction(arguments => Execute(terminal, arguments));
    }

    private static List<Paper> Chosen(string? name)
    {
        var papers =
            Paper.All.Where(paper => name is null || paper.Name.Equals(name, StringComparison.OrdinalIgnoreCase)).ToList();
        return papers.Count > 0 ? papers : throw new UsageException($"there is no paper {Words.Quote(name!)}. Choose {Names}.");
    }

    /// <summary>The text comes exhibit by exhibit. Under --json their titles go to standard error instead, as progress.</summary>
    private static Reproduction Reproduce(Terminal terminal, List<Paper> papers, ExperimentRunner runner, bool printsJson)
    {
        var result = new Reproduction();
        foreach (var paper in papers)
        {
            if (!printsJson)
                ReproductionText.WriteHeading(terminal, paper);
            foreach (var exhibit in paper.Exhibits.Select(runner.Make))
            {
                result.Exhibits.Add((paper, exhibit));
                if (printsJson)
                    terminal.Complain(
                        $"{result.Exhibits.Count}/{papers.Sum(each => each.Exhibits.Count)} {paper.Name}: {exhibit.Title}");
                else
                    ReproductionText.Write(terminal, exhibit);
                terminal.Out.Flush();
            }
        }

        return result;
    }

    private int Execute(Terminal terminal, ParseResult arguments)
    {
        var papers = Chosen(arguments.GetValue(_paper));
        using var report = OutputFile.For("--report", arguments.GetValue(_report));
        using var junit = OutputFile.For("--junit", arguments.GetValue(_junit));
        var isFull = arguments.GetValue(_full);
        var seed = arguments.GetValue(_seed);
        using var workers = _workers.Connect(arguments, terminal);
        var executor = workers?.Runs ?? Runner.Locally(arguments.JobsIn(_jobs), cancellation: terminal.Cancellation);
        var runner =
            new ExperimentRunner(executor, terminal) { IsFull = isFull, Overrides = seed is null ? [] : [$"seed={seed}"] };

        var result = Reproduce(terminal, papers, runner, arguments.GetValue(_json));
        var command = $"replicas reproduce{(papers is [var only] ? $" {only.Name}" : "")}{(isFull ? " --full" : "")}"
            + (seed is null ? "" : $" --seed {seed}");
        report?.Finish(PapersReport.Of(result, command));
        junit?.Finish(PapersJUnit.Of(result));
        if (arguments.GetValue(_json))
            terminal.Json(result.ToJson(isFull));
        else
            ReproductionText.WriteVerdict(terminal, result);

        return result.Passed ? ExitCode.Held : ExitCode.Failed;
    }
}
