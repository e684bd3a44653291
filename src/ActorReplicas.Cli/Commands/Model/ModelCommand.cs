using System.CommandLine;
using System.Globalization;
using ActorReplicas.Cli.Options;
using ActorReplicas.Cli.Output;
using ActorReplicas.Emulator.Settings;
using ActorReplicas.Hocon;
using ActorReplicas.Model;
using ActorReplicas.Reports;

namespace ActorReplicas.Cli.Commands.Model;

internal sealed class ModelCommand : Command
{
    private const int MaxRatios = 1000;
    private const int MaxLikeliest = 1000;

    private readonly Option<string> _replicas = new("--replicas")
    {
        HelpName = "N",
        Description = $"From {ConflictModel.MinReplicas} to {ConflictModel.MaxReplicas}. The last takes minutes.",
        Required = true,
    };

    private readonly Option<string[]> _ratios = new("--ratio")
    {
        HelpName = "X[,X...]",
        Description = "Updates for each sync.",
        DefaultValueFactory = _ => ["1"],
    };

    private readonly Option<bool> _peak = new("--peak") { Description = "Find the ratio at which conflicts peak." };
    private readonly Option<long?> _likeliest = CommonOptions.Whole("--likeliest", "List the top N states.", 1, MaxLikeliest);

    private readonly Option<long?> _trim = CommonOptions.Whole(
        "--trim",
        "Count the states that carry 99%, and solve again with only the N likeliest (try 200).",
        1,
        StateDistribution.MaxTrimmedStates);

    private readonly Option<bool> _convergence = new("--convergence")
    {
        Description = "Find the mean number of syncs from full divergence to agreement.",
    };

    private readonly Option<string?> _dot = CommonOptions.Path(
        "--dot", $"Write the transition diagram for Graphviz, for up to {ConflictModel.MaxDiagramReplicas} replicas.");

    private readonly Option<bool> _json = CommonOptions.Json();
    private readonly Option<string?> _report = CommonOptions.Report();

    public ModelCommand(Terminal terminal)
        : base("model", "Solve the analytical model: the exact conflict rate of one item under random updates and syncs.")
    {
        foreach (var option in new Option[] { _replicas, _ratios, _peak, _likeliest, _trim, _convergence, _dot, _json, _report })
            Add(option);
        SetAction(arguments => Execute(terminal, arguments));
    }

    private void Execute(Terminal terminal, ParseResult arguments)
    {
        var request = Request(arguments);
        if (arguments.GetValue(_dot) is not null && request.Replicas > ConflictModel.MaxDiagramReplicas)
            throw new UsageException($"--dot draws up to {ConflictModel.MaxDiagramReplicas} replicas. Try --likeliest 20.");
        using var dot = OutputFile.For("--dot", arguments.GetValue(_dot));
        using var report = OutputFile.For("--report", arguments.GetValue(_report));

        var work = new ModelWork(terminal, request);
        var model = work.Build();
        var result = work.Solve(model);

        dot?.Writer.Write(model.ToDot());
        dot?.Finish();
        report?.Finish(ModelReport.Of(request, result, work.Curve(model, ModelReport.CurveRatios(request))));
        if (arguments.GetValue(_json))
            terminal.Json(ModelJson.Of(result));
        else
            ModelText.Write(terminal, result);
    }

    private ModelRequest Request(ParseResult arguments)
    {
        double[] ratios = [.. arguments.GetRequiredValue(_ratios).SelectMany(list => list.Split(',')).Select(Ratio)];
        if (ratios.Length > MaxRatios)
            throw new UsageException($"--ratio takes up to {Words.Number(MaxRatios)} values. Split the list.");
        return new ModelRequest(
            Replicas(arguments.GetRequiredValue(_replicas), ratios),
            ratios,
            arguments.GetValue(_peak),
            arguments.GetValue(_convergence),
            (int?)arguments.GetValue(_likeliest),
            (int?)arguments.GetValue(_trim));
    }

    private static double Ratio(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var ratio)
        && ratio >= ConflictModel.MinRatio && ratio <= ConflictModel.MaxRatio
            ? ratio
            : throw new UsageException(
                $"--ratio must be numbers from {ModelWords.Plain(ConflictModel.MinRatio)} to "
                + $"{ModelWords.Plain(ConflictModel.MaxRatio)} with commas between them, such as 0.5,1,2; "
                + $"{Words.Quote(text)} is not one.");

    private static int Replicas(string text, double[] ratios)
    {
        var isWhole = int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var replicas);
        if (!isWhole || replicas < ConflictModel.MinReplicas || replicas > Limits.Replicas)
        {
            throw new UsageException($"--replicas must be a whole number from {ConflictModel.MinReplicas} to "
                + $"{ConflictModel.MaxReplicas}, not {Words.Quote(text)}.");
        }

        return replicas <= ConflictModel.MaxReplicas ? replicas : throw SimulateInstead(replicas, ratios);
    }

    private static UsageException SimulateInstead(int replicas, double[] ratios) => new(
        $"the model goes up to {ConflictModel.MaxReplicas} replicas, because each one more has about ten times the states. "
            + $"To simulate {Words.Number(replicas)} instead, save this as conflicts.conf and use: replicas run conflicts.conf")
    {
        Example =
        [
            $"replicas = {replicas}",
            "runs = 5",
            "conflicts.identical = resolve",
            "workload { kind = events, events = 100000 }",
            $"sweep.workload.ratio = [{string.Join(", ", ratios.Select(ModelWords.Plain))}]",
        ],
    };
}
