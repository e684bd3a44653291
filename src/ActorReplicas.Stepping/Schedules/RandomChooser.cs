namespace ActorReplicas.Stepping.Schedules;

/// <summary>Gives every lane the same chance.</summary>
internal class RandomChooser(long seed) : Chooser
{
    private readonly SeededRandom _interleaving = new(seed, "interleaving");
    private readonly SeededRandom _faults = new(seed, "faults");

    public override int Pick(List<Lane> lanes) => _interleaving.Below(lanes.Count);

    public override bool Chance(double rate) => _faults.Chance(rate);
}
