namespace ActorReplicas.Emulator;

/// <summary>A version arrived that was concurrent with one held.</summary>
public sealed record ObservedConflict
{
    internal ObservedConflict(TimeSpan time, string replica, string item, bool isIdentical)
    {
        Time = time;
        Replica = replica;
        Item = item;
        IsIdentical = isIdentical;
    }

    /// <summary>The virtual time.</summary>
    public TimeSpan Time { get; }

    /// <summary>The replica at which it arrived.</summary>
    public string Replica { get; }

    /// <summary>The item's key.</summary>
    public string Item { get; }

    /// <summary>Whether both sides had equal content.</summary>
    public bool IsIdentical { get; }
}
