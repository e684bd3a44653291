using ActorReplicas.Model.States;

namespace ActorReplicas.Model.Chains;

/// <summary>A transition in four bytes: the number of the state at its other end, and a label of its kind and ways.</summary>
internal readonly struct Edge(int state, byte label)
{
    private const int WaysBits = 6;

    private readonly uint _bits = ((uint)state << 8) | label;

    public Edge(int state, EventKind kind, int ways)
        : this(state, (byte)(((int)kind << WaysBits) | ways))
    {
    }

    public int State => (int)(_bits >> 8);

    public byte Label => (byte)_bits;

    public EventKind Kind => (EventKind)(Label >> WaysBits);

    public int Ways => Label & ((1 << WaysBits) - 1);
}
