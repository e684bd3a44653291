using ActorReplicas.Bayou;

namespace ActorReplicas.Kinds.Bayou.Checks;

/// <summary>The writes that one replica truly has: the first so many of the commit order, and some others.</summary>
internal sealed class Holding
{
    public long Commits { get; private set; }

    /// <summary>How many of those its log no longer has.</summary>
    public long Omitted { get; set; }

    public SortedSet<WriteId> Tentative { get; private init; } = [];

    /// <summary>Each site's latest committed write here.</summary>
    public StampVector Committed { get; private set; } = StampVector.Empty;

    /// <summary>Each site's latest write here.</summary>
    public StampVector All { get; private set; } = StampVector.Empty;

    public bool Has(WriteRecord write) => (write.Number > 0 && write.Number <= Commits) || Tentative.Contains(write.Id);

    public bool SameAs(Holding other) =>
        Commits == other.Commits && Tentative.Count == other.Tentative.Count && All.SameAs(other.All);

    public void Add(WriteId write)
    {
        Tentative.Add(write);
        All = All.With(write);
    }

    public void Commit(WriteId write)
    {
        Tentative.Remove(write);
        Commits = Commits + 1;
        Committed = Committed.With(write);
        All = All.With(write);
    }

    /// <summary>Gives a holding without commits all that the observer has forgotten.</summary>
    public void SkipTo(Checkpoint forgotten)
    {
        Commits = forgotten.Number;
        Committed = forgotten.Omitted;
        All = All.Union(forgotten.Omitted);
    }

    public Holding Copy() =>
        new() { Commits = Commits, Omitted = Omitted, Tentative = [.. Tentative], Committed = Committed, All = All };
}
