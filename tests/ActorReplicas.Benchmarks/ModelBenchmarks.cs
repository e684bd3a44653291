using ActorReplicas.Model;
using BenchmarkDotNet.Attributes;

namespace ActorReplicas.Benchmarks;

/// <summary>The analytical model: all that one answer costs, and what each further ratio adds.</summary>
[MemoryDiagnoser]
public class ModelBenchmarks
{
    private ConflictModel _model;

    [Params(8, 10)]
    public int Replicas { get; set; }

    [GlobalSetup(Target = nameof(SolveAnotherRatio))]
    public void Build() => _model = ConflictModel.Build(Replicas);

    [Benchmark]
    public Equilibrium BuildAndSolve() => ConflictModel.Build(Replicas).Solve(1);

    [Benchmark]
    public Equilibrium SolveAnotherRatio() => _model.Solve(0.1);
}
