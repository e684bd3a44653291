using System.Runtime.CompilerServices;

namespace ActorReplicas.Stepping.Ordering;

/// <summary>Things that must happen in the order they were added, such as the messages from one actor to another.</summary>
internal sealed class Lane(LaneName name, Waiting first)
{
    public LaneName Name => name;

    public Waiting First { get; set; } = first;

    public Waiting Last { get; set; } = first;
}

/// <summary>Compares by identity, since an actor reference hashes its whole path.</summary>
internal readonly record struct LaneName(object? From, object? To, long Number = 0)
{
    public bool Equals(LaneName other) => From == other.From && To == other.To && Number == other.Number;

    public override int GetHashCode() => (RuntimeHelpers.GetHashCode(From) * 31) + RuntimeHelpers.GetHashCode(To) + (int)Number;
}
