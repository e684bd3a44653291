namespace ActorReplicas.Papers;

/// <summary>A paper, and the exhibits of it that can be made again.</summary>
internal sealed record Paper(string Name, string Citation, IReadOnlyList<Func<ExperimentRunner, Exhibit>> Exhibits)
{
    public static IReadOnlyList<Paper> All { get; } =
    [
        new(
            "winfs",
            "Ercegovac and Terry: Quantifying the Efficiency, Scalability, and Robustness of WinFS Replication",
            [
                WinFsEfficiency.Messages, WinFsEfficiency.Overhead, WinFsEfficiency.Overwrites,
                WinFsScalability.Convergence, WinFsScalability.Scalable, WinFsScalability.Resolution, WinFsScalability.Resolvers,
                WinFsScalability.Traffic,
                WinFsRobustness.Availability, WinFsRobustness.Loss, WinFsRobustness.Termination, WinFsRobustness.Robust,
                WinFsRobustness.Traffic,
            ]),
        new(
            "conflict-rates",
            "Wang, Kuenning and Reiher: "
                + "Using Permuted States and Validated Simulation to Analyze Conflict Rates in Optimistic Replication",
            [
                ConflictModels.Rates, ConflictModels.States, IdenticalConflicts.Formation, ConflictModels.StateCounts,
                ConflictModels.Validation, IdenticalConflicts.Rarity, IdenticalConflicts.LowRatios,
                IdenticalConflicts.WorkingWeek, ConflictModels.Golding,
            ]),
        new(
            "bayou",
            "Terry and others: Managing Update Conflicts in Bayou, a Weakly Connected Replicated Storage System",
            [BayouExhibits.SampleWrite, BayouExhibits.Storage, BayouExhibits.Undoing]),
    ];
}
